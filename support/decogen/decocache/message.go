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
// Replicas may run different versions, so a change of meaning needs a new format number.
type message struct {
	Format int                  `json:"decogen"`
	Target string               `json:"target"`
	Evict  *map[string][]string `json:"evict,omitempty"` // values by entity; a pointer, since it may be empty
	Clear  bool                 `json:"clear,omitempty"`
}

const messageFormat = 1

// Announce calls publish, unless it is nil, with the message that makes [State.Apply] evict
// what a write about those entities does. target names the decorated type. The context
// that publish gets has the values of ctx, and is never cancelled.
func Announce(ctx context.Context, publish func(ctx context.Context, message string), target string, about Entities) {
	if publish == nil {
		return
	}
	m := message{Format: messageFormat, Target: target, Clear: about.isUnknown()}
	if !m.Clear {
		values := map[string][]string{}
		for _, entity := range about {
			values[entity.name] = append(values[entity.name], entity.value)
		}
		for name := range values {
			slices.Sort(values[name])
			values[name] = slices.Compact(values[name])
		}
		m.Evict = &values
	}
	text, _ := json.Marshal(m) // it holds nothing that JSON cannot
	publish(context.WithoutCancel(decogen.Context(ctx)), string(text))
}

// Apply evicts what text says, which [Announce] has published in another replica. target
// and entities are the names that this replica knows. It ignores a message for another
// target. If it does not understand text, or one of its entities, it forgets every result.
func (s *State) Apply(text, target string, entities ...string) {
	var m message
	err := json.Unmarshal([]byte(text), &m)
	understood := err == nil && m.Format == messageFormat && m.Target != ""
	switch {
	case understood && m.Target != target:
	case understood && m.Evict != nil && !m.Clear:
		s.evict(entitiesOf(*m.Evict, entities), byOther)
	default:
		s.Clear()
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
