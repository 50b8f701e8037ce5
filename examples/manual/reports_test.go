package manual

import "fmt"

type reports struct{}

func (reports) Run(Query) error             { return nil }
func (r reports) Archive() (Archive, error) { return r, nil }
func (reports) Purge() error                { return nil }

func ExampleReportsWithRoles() {
	r := ReportsWithRoles{Allow: func(roles []string, tenant string) error {
		fmt.Printf("%v %q\n", roles, tenant)
		return nil
	}}.Wrap(reports{})
	_ = r.Run(Query{Tenant: "acme"})
	archive, _ := r.Archive()
	_ = archive.Purge()
	// Output:
	// [READER ADMIN] "acme"
	// [ADMIN] ""
	// [ADMIN] ""
}
