package roles

import (
	"maps"
	"strings"
	"testing"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
)

// resultsThatFit has, for each trait that makes a sure read, a result that fits it.
var resultsThatFit = map[meaning]string{
	givesAnything: "[]Message",
	givesData:     "[]Message",
	givesMany:     "[]Message",
	givesCount:    "int",
	givesYesOrNo:  "bool",
}

// checks has a method for each check, without its verb and its results. No verb may make a sure read of
// it, unless the verb has a trait that spares it.
var checks = []struct {
	method string
	spared meaning
	only   meaning // if it is not zero, the check is about these verbs alone
}{
	{method: "OrCreateUsers(ctx, name string)"},
	{method: "UsersByIDAndBan(ctx, id int)"},
	{method: "UsersWithLock(ctx, id int)"},
	{method: "Users(ctx, createIfMissing bool)"},
	{method: "ItemsSend(ctx, id int)", spared: neverNoun},
	{method: "Users(ctx, users []User)", spared: neverNoun},
	{method: "Job(ctx)", spared: onlyLooks | leavesQueues},
	{method: "Jobs(ctx, worker string)", spared: onlyLooks | leavesQueues},
	{method: "Events(ctx, topic string)", spared: onlyLooks | leavesQueues | seldomTakes},
	{method: "(ctx, count int)", spared: onlyLooks | leavesQueues | seldomTakes | keyMayBeNumber},
	{method: "Refunds(ctx, id, amount int)", spared: onlyLooks},
	{method: "Files(ctx, url, destDir string)", spared: onlyLooks},
	{method: "UnusedNames(ctx, prefix string)", spared: makesNothing},
	{method: "UsersToken(ctx, name string)", spared: makesNothing | findsExisting},
	{method: "Notifications(ctx, id int)", spared: hasOneMeaning, only: givesData},
	{method: "Duplicate(ctx, key string)", spared: neverRecorded, only: givesYesOrNo},
}

func isSureRead(t *testing.T, verb, method string) bool {
	t.Helper()
	line := names.Upper(verb) + method + " (" + resultsThatFit[verbs[verb]&makesSureRead] + ", error)"
	m := assign(t, strings.Replace(line, "(ctx", "(ctx context.Context", 1))
	return m.Role == model.Read && m.Sure
}

func runThroughChecks(t *testing.T, verb string) {
	t.Helper()
	if !isSureRead(t, verb, "Users(ctx, team string)") {
		t.Errorf("%s makes no sure read at all, so the checks prove nothing", verb)
	}
	for _, check := range checks {
		applies := !verbHas(verb, check.spared) && (check.only == 0 || verbHas(verb, check.only))
		if applies && isSureRead(t, verb, check.method) {
			t.Errorf("%s%s is a sure read", names.Upper(verb), check.method)
		}
	}
}

func TestEveryVerbGetsEveryCheckThatItIsNotSpared(t *testing.T) {
	for verb := range verbs {
		if verbHas(verb, makesSureRead) {
			runThroughChecks(t, verb)
		}
	}
}

func TestANewRowNeedsOnlyOneTraitToBeSafe(t *testing.T) {
	released := maps.Clone(verbs)
	t.Cleanup(func() { verbs = released })
	for gives := range resultsThatFit {
		verbs["retrieve"] = gives
		runThroughChecks(t, "retrieve")
	}
}

func TestEveryOtherVerbHasItsRoleAndIsNotSure(t *testing.T) {
	for verb, traits := range verbs {
		if verbHas(verb, makesSureRead) {
			continue
		}
		want := model.Write
		switch {
		case traits&reads != 0:
			want = model.Read
		case traits&overwrites != 0:
			want = model.Idempotent
		}
		if m := assign(t, names.Upper(verb)+"Thing(ctx context.Context, id int) (*Order, error)"); m.Role != want || m.Sure {
			t.Errorf("%s: got %s by %q, sure %t; want %s", m.Name, m.Role, m.Rule, m.Sure, want)
		}
	}
}

func TestNoRowContradictsItself(t *testing.T) {
	for verb, traits := range verbs {
		_, givesOneThing := resultsThatFit[traits&makesSureRead]
		switch {
		case verb != strings.ToLower(verb):
			t.Errorf("%s is not in lower case, and so matches nothing", verb)
		case verbHas(verb, reads|makesSureRead) && isAction(verb):
			t.Errorf("%s both reads and changes", verb)
		case verbHas(verb, makesSureRead|followsAnyNoun|followsKnownNoun) && !givesOneThing:
			t.Errorf("%s must say in one trait which result fits it", verb)
		}
	}
}

// A verb that joins these would have more calls repeated, which a released edition must not.
func TestTheVerbsOfSureReadsAreThoseReleased(t *testing.T) {
	const released wordList = `get find describe lookup stat load read fetch list search count is has exists`
	for verb := range verbs {
		if verbHas(verb, makesSureRead) != released.has(verb) {
			t.Errorf("%s: which verbs make a sure read may change only with an edition", verb)
		}
	}
}
