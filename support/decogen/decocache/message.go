//go:build ignore

package decocache

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/decogen/decogen/support/decogen"
)

// A message tells other replicas of an eviction. It is one of these:
//
//	{"decogen":1,"target":"example.com/app.Store","evict":{"user":["42"]}}
//	{"decogen":1,"target":"example.com/app.Store","clear":true}
//
// Either ends with "inDoubt":true if the write may still be carried out.
//
// Replicas may run different versions. They ignore a field that they do not know, so a change
// that one must not ignore needs a new format number.
type message struct {
	Format  int                  `json:"decogen"`
	Target  string               `json:"target"`
	Evict   *map[string][]string `json:"evict,omitempty"` // values by entity; a pointer, since it may be empty
	Clear   bool                 `json:"clear,omitempty"`
	InDoubt bool                 `json:"inDoubt,omitempty"`
}

const messageFormat = 1

// announce publishes the message that makes [State.Apply] evict what c does.
func (w Writer) announce(ctx context.Context, c change) {
	if w.Publish == nil {
		return
	}
	m := message{Format: messageFormat, Target: w.Target, Clear: c.about.isUnknown(), InDoubt: c.inDoubt}
	if !m.Clear {
		values := map[string][]string{}
		for _, entity := range c.about {
			values[entity.name] = append(values[entity.name], entity.value)
		}
		for name := range values {
			slices.Sort(values[name])
			values[name] = slices.Compact(values[name])
		}
		m.Evict = &values
	}
	text, _ := json.Marshal(m) // it holds nothing that JSON cannot
	w.Publish(context.WithoutCancel(decogen.Context(ctx)), string(text))
}

// Apply evicts what text says, which a [Writer] has announced in another replica. target
// and entities are the names that this replica knows. It ignores a message for another
// target. If it does not understand text, or one of its entities, it forgets every result.
func (s *State) Apply(text, target string, entities ...string) {
	var m message
	err := json.Unmarshal([]byte(text), &m)
	understood := err == nil && m.Format == messageFormat && m.Target != ""
	switch {
	case understood && m.Target != target:
	case understood && m.Evict != nil && !m.Clear:
		s.evict(change{about: entitiesOf(*m.Evict, entities), inDoubt: m.InDoubt}, byOther)
	default:
		s.evict(change{about: Unknown(), inDoubt: m.InDoubt}, byOther)
	}
}

// entitiesOf returns the entities that have those values, by name.
func entitiesOf(values map[string][]string, knownNames []string) (about Entities) {
	for name := range values {
		if !slices.Contains(knownNames, name) {
			return Unknown() // the sender runs another version of the program
		}
		for _, value := range values[name] {
			about = append(about, Entity{name, value})
		}
	}
	return about
}
