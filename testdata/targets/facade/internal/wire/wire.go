package wire

type Packet []byte

type Client interface {
	Send(packet Packet) (*Packet, error)
}
