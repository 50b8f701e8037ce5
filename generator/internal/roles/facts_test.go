package roles

import "testing"

func TestOnlyAWriteThatIsDoneWithItsArgumentMayFillItIn(t *testing.T) {
	for methods, want := range map[string]bool{
		"Create(u *User) error":             true,
		"Upsert(u *User) error":             true,
		"Place(o *Order) error":             true,
		"Update(u *User) error":             false,
		"SoftDelete(u *User) error":         false,
		"CreateOrUpdate(u *User) error":     true,
		"Validate(u *User) error":           false,
		"Submit(o *Order) error":            false,
		"SaveAsync(u *User) error":          false,
		"Add(i *Item) error; Pop() *Item":   false,
		"Get(id int, into *User) (ok bool)": false,
	} {
		if got := assign(t, methods).MayFillIn; got != want {
			t.Errorf("%s: got %t, want %t", methods, got, want)
		}
	}
}
