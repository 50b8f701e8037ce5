// Package shared has the options that several repositories would share, in each of the usual styles.
package shared

import "database/sql"

type (
	// Option is a functional option.
	Option   func(*settings)
	settings struct{ session *sql.Tx }

	// QueryOption is an interface with an unexported method.
	QueryOption interface{ apply(*settings) }

	// CallOption is an interface that other packages can implement.
	CallOption interface{ Apply(*Settings) }

	// Settings may be given a database or a transaction.
	Settings struct{ Tx Execer }

	// Execer is what a database and its transactions share.
	Execer interface {
		Exec(query string, args ...any) (sql.Result, error)
	}

	// StructOption wraps its function.
	StructOption struct{ set func(*settings) }

	// Scope is no option, and keeps a transaction in an unexported field.
	Scope struct{ tx *sql.Tx }

	// PageOption cannot carry a transaction.
	PageOption func(*page)
	page       struct{ limit int }

	// Row is data that keeps the client that it came from.
	Row    struct{ client *client }
	client struct{ current *sql.Tx }
)

// WithTx passes tx.
func WithTx(tx *sql.Tx) Option { return func(s *settings) { s.session = tx } }

func (o Option) apply(s *settings) { o(s) }

// In passes Tx as a CallOption.
type In struct{ Tx *sql.Tx }

// Apply implements CallOption.
func (in In) Apply(s *Settings) { s.Tx = in.Tx }

// Using passes tx as a StructOption.
func Using(tx *sql.Tx) StructOption { return StructOption{WithTx(tx)} }

// ScopeOf returns the Scope of tx.
func ScopeOf(tx *sql.Tx) Scope { return Scope{tx} }

// Limit sets the size of a page.
func Limit(n int) PageOption { return func(p *page) { p.limit = n } }

// NewRow returns a Row whose client is in no transaction.
func NewRow() *Row { return &Row{&client{current: nil}} }
