// Package reports lets a layer tell the layers above it what it did with a call: that it
// retried, waited, refused, or answered from its cache.
//
// An error cannot carry that, since a caller must get the very error that the
// implementation returned, and a success has none. So it travels beside the error:
//
//  1. Each layer that takes part has a [Link]. When a layer is made, it looks at the links
//     below it, and if it has a use for the [Traits] of one of them, it listens.
//  2. For each call, a listener puts a record into the context that it passes down.
//  3. A layer below opens a [Report], notes its [Facts] there, and closes it as it
//     returns. That adds them to the nearest record, whose listener passes them on up.
//
// A layer that nobody listens to does none of this, and pays one test of a flag.
//
// The context reaches the implementation too, which may call other decorated values with
// it, or this one again. Their layers must not write to the record. So a record takes a
// report only from a layer that its listener found below itself, only for the same method,
// and only if that layer is not busy with the call already.
package reports

import (
	"slices"
	"sync/atomic"
)

// A Link is the part of a layer that reports to the layers above it, and listens to those
// below. All the values that the layer follows share it.
type Link struct {
	name   string
	kind   kindIndex
	active atomic.Bool // it listens, or is listened to

	// These are set before the layer is used.
	listens       bool
	below         []*Link
	hearsRetries  bool // on any interface
	hearsUnlinked bool // limiters whose code is older than links
}

// NewLink returns the Link of a layer of the given kind.
func NewLink(kind string) *Link { return &Link{name: kind, kind: indexOf(kind)} }

// Active reports whether a call needs a [Report].
func (l *Link) Active() bool { return l.active.Load() }

// maxLayers is how far down a layer looks. A record has a bit for each layer, and the
// limit also ends the search if an Unwrap method leads in a circle.
const maxLayers = 64

// A Stack lists the layers below some layer, outermost first. The nil Stack has none.
type Stack func() []any

// StackOf returns the Stack that starts at top. unwrap returns the layer below another, or nil.
func StackOf[T any](top T, unwrap func(T) T) Stack {
	return func() (layers []any) {
		for layer := top; any(layer) != nil && len(layers) < maxLayers; layer = unwrap(layer) {
			layers = append(layers, layer)
		}
		return layers
	}
}

// Offered returns what the layers of s have for those above them, if it is a T. A layer that has
// more to offer than its Link offers a value with a method Link, which stands for both.
func Offered[T any](s Stack) (found []T) {
	if s == nil {
		return nil
	}
	for _, layer := range s() {
		linked, ok := layer.(interface{ DecogenLink() any })
		if !ok {
			continue
		}
		offer := linked.DecogenLink()
		value, ok := offer.(T)
		if holder, holdsLink := offer.(interface{ Link() *Link }); !ok && holdsLink {
			value, ok = any(holder.Link()).(T)
		}
		if ok {
			found = append(found, value)
		}
	}
	return found
}

// ListenFor makes l listen to the layers below it that have any of traits, and to those in
// between, which may change what their facts mean. Without such a layer, l stays as it is.
func (l *Link) ListenFor(below Stack, traits Traits) {
	l.listenWhere(below, func(link *Link) bool { return link.kind.has(traits) })
}

func (l *Link) listenWhere(below Stack, isWanted func(*Link) bool) {
	// The links further down are kept too, since a listener above l may want their facts.
	l.below = slices.DeleteFunc(Offered[*Link](below), func(link *Link) bool { return link == nil })
	wanted := false
	for i := len(l.below) - 1; i >= 0; i-- {
		link := l.below[i]
		isBetween := wanted && !link.kind.has(SetsDeadline) // a deadline changes the meaning of no other fact
		if isWanted(link) || isBetween {
			wanted = true
			link.active.Store(true)
		}
	}
	if wanted {
		l.listen()
	}
}

// DetailsLink returns the Link of a layer that has the option Details. It is nil if that is
// not set, or if no layer below has any details to tell.
func DetailsLink(kind string, details bool, below Stack) *Link {
	if !details {
		return nil
	}
	l := NewLink(kind)
	if l.ListenFor(below, HasDetails); !l.listens {
		return nil
	}
	return l
}

func (l *Link) listen() {
	l.listens = true
	l.active.Store(true)
}
