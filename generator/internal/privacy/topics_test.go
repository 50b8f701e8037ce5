package privacy

import (
	"regexp"
	"strings"
	"testing"

	"github.com/decogen/decogen/support/masking"
)

// An example in the table is a use, and then a value with as much around it as matters:
//
//	id sessionID                  a name alone
//	id Patient.Race.ID            a field, in structs
//	key pkg/Store:Method(name T)  a parameter of type T; Method() is a result without a name
//	count Summary.Total +Currency a value, and one beside it
var example = regexp.MustCompile(`^(\w+) (?:(\w+)/)?(?:(\w+):)?(?:(\w+)\()?([\w.]*)(?: (\w+))?\)?(?: \+(\w+))?$`)

var uses = map[string]Use{"id": ID, "key": Key, "enum": Enum, "flag": Flag, "count": Count, "length": Length, "duration": Duration}

func parse(t *testing.T, text string) Value {
	t.Helper()
	parts := example.FindStringSubmatch(text)
	if parts == nil || uses[parts[1]] == 0 {
		t.Fatalf("cannot read the example %q", text)
	}
	path := strings.Split(parts[5], ".")
	v := Value{Use: uses[parts[1]], Name: path[len(path)-1], Types: []string{parts[6]}, Form: masking.FormText}
	v.Owner = Owner{Packages: []string{parts[2]}, Interface: parts[3], Method: parts[4], Beside: []string{parts[7]}}
	if parts[6] == "int" {
		v.Types, v.Form = nil, masking.FormNumber
	}
	if words := Words(v.Name); v.Use == Key {
		v.Keyword = words[len(words)-1]
	}
	switch holder := len(path) - 2; {
	case holder < 0:
	case IsWrapper(path[holder]):
		v.Owner.Wrappers = path[holder : holder+1]
	default:
		v.Owner = Owner{Structs: path[holder : holder+1], Outer: path[:holder], Setting: v.Owner.Packages, Beside: v.Owner.Beside}
	}
	return v
}

func TestTopics(t *testing.T) {
	for _, topic := range topics {
		for text := range strings.SplitSeq(topic.examples, ",") {
			if text = strings.TrimSpace(text); !topic.covers(parse(t, text)) {
				t.Errorf("%s: its row does not cover it", text)
			}
		}
		for text := range strings.SplitSeq(topic.lookAlikes, ",") {
			if text = strings.TrimSpace(text); Judge(parse(t, text)).Private {
				t.Errorf("%s: it is taken for private", text)
			}
		}
	}
}

func TestAnEnumIsJudgedByItsConstants(t *testing.T) {
	for choices, want := range map[string]bool{
		"Unknown Male Female":                true,
		"StatusSingle Married Divorced":      true,
		"SortByName SortByDate SortByGender": false,
	} {
		if got := Judge(Value{Name: "Kind", Use: Enum, Choices: strings.Fields(choices)}).Private; got != want {
			t.Errorf("%s: private = %v", choices, got)
		}
	}
}

func TestSecrets(t *testing.T) {
	for text, want := range map[string]bool{
		"key password":              true,
		"key value APIKey":          true,
		"key Card.Number":           true,
		"key AddCardRequest.Number": true,
		"key AddCard(number)":       true,
		"key Verification.Code":     true,
		"key Card.Number int":       false,
		"key Card.OrderNumber":      false,
		"key CardPayment.Number":    false,
		"key Order.Number":          false,
		"key Patient.Religion":      false,
	} {
		if got := Judge(parse(t, text)).Secret; got != want {
			t.Errorf("%s: secret = %v", text, got)
		}
	}
}
