package roles

import "github.com/decogen/decogen/generator/model"

// A rule guesses the role of the methods that it matches.
type rule struct {
	// name says in plain words what the rule finds. decogen explain prints it.
	name string
	// role is the role, with the facts that go with it.
	role trait
	// sure is set if the rule needs both a name that says so and a signature that agrees.
	// A write or an idempotent is never sure: only its author can know.
	sure bool
	// matches may take it that no earlier rule has matched.
	matches func(m *method) bool
	// example is a method that this rule decides, and notExample a look-alike that it does
	// not match. Further methods of the same receiver may follow, after semicolons. A test
	// runs both, with the types that guess_test.go declares.
	example, notExample string
}

// tables holds all rules, in the order in which they are tried. Those that recognize a
// method's dealings with its receiver come first, because repeating a step or refusing an
// end does harm whatever else the name suggests.
var tables = [][]rule{
	endRules,
	tryRules,
	positionRules,
	standaloneRules,
	streamRules,
	beginRules,
	stateRules,
	hiddenWriteRules,
	consumingRules,
	sureReadRules,
	verbRules,
	nounRules,
}

// defaultRule decides what no other rule matches.
var defaultRule = rule{
	name:    model.DefaultRule,
	role:    write,
	example: "Frobnicate(ctx context.Context, id string) (*Order, error)",
}

// guess returns the rule that decides what m seems to be.
func guess(m *method) *rule {
	if rule := firstMatch(m, tables...); rule != nil {
		return rule
	}
	return &defaultRule
}

// firstMatch returns the first rule of the tables that matches m, or nil.
func firstMatch(m *method, tables ...[]rule) *rule {
	for _, table := range tables {
		for i := range table {
			if table[i].matches(m) {
				return &table[i]
			}
		}
	}
	return nil
}
