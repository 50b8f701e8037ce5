package render

import (
	"fmt"
	"strings"
	"testing"
)

func TestListsOfStructsAreReadable(t *testing.T) {
	type user struct {
		Name string
		ID   int
		Tags []string `json:",omitempty"`
	}
	users := []user{{"Ann Lee", 1, []string{"a", "b"}}, {"Bo", 2, nil}}
	wantJSON(t, users, `[{"Name":"Ann Lee","ID":1,"Tags":["a","b"]},{"Name":"Bo","ID":2}]`)
	if got := fmt.Sprintf("%+v", rendered(users).Any()); got != `[{Name:"Ann Lee" ID:1 Tags:[a b]} {Name:Bo ID:2}]` {
		t.Errorf("as text, it is %s", got)
	}
}

func TestALongListSaysWhatIsLeftOut(t *testing.T) {
	wantJSON(t, make([]int, 40), "["+strings.Repeat("0,", 32)+`"[8 more]"]`)
}

func TestAnItemAfterASecretNameIsMasked(t *testing.T) {
	wantJSON(t, []any{"user", "ann", "password", "abc", "maxTokens", 5}, `["user","ann","password","[REDACTED]","maxTokens",5]`)
}
