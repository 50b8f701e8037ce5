package manual

type Query struct{ Tenant string }

//go:generate go tool decogen --with roles --template roles.tmpl --follow Archive
type Reports interface {
	//decogen:meta roles=reader,admin
	Run(query Query) error
	Archive() (Archive, error)
}

type Archive interface{ Purge() error }
