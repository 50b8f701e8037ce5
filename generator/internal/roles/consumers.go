package roles

import (
	"slices"
	"strings"
)

// consumingRules find the reads that certainly take what they return. If the reply to one is lost, a second
// call gets the next items and reports a success. So no edition repeats them, as edition 1 does other writes.
var consumingRules = []rule{
	{
		name: "a command that removes what it reads",
		role: consume,
		matches: func(m *method) bool {
			// Redis's commands start with a letter for the type of their key: XREADGROUP, HGETDEL.
			isCommand := len(splitWords(m.name)[0]) == 1
			return isCommand && len(m.words) > 1 && consumingCommands.has(m.words[0]+m.words[1])
		},
		example:    "XReadGroup(ctx context.Context, args *Request) (*Response, error)",
		notExample: "XRead(ctx context.Context, args *Request) (*Response, error)",
	},
	{
		name:       "a read that is told how to acknowledge",
		role:       consume,
		matches:    func(m *method) bool { return mayTakeWork(m.verb()) && m.takesDeliverySetting() },
		example:    "Get(queue string, autoAck bool) (*Message, error)",
		notExample: "List(queue string, autoAck bool) ([]Message, error)",
	},
	{
		name:       "a read for a consumer group",
		role:       consume,
		matches:    func(m *method) bool { return mayTakeWork(m.verb()) && m.takesConsumerGroup() && m.isAboutWork() },
		example:    "ReadStream(ctx context.Context, stream, group, consumer string) ([]Item, error)",
		notExample: "FetchOffsets(ctx context.Context, topic, group string) ([]Item, error)",
	},
}

const (
	// consumingCommands are the first two words of such a command, after its letter.
	consumingCommands wordList = `readgroup getdel`

	// deliverySettings name a parameter that only a call which delivers a message has.
	deliverySettings wordList = `autoack noack ackdeadline visibilitytimeout lockduration`

	// streamContents are what a consumer reads, beside the workItems.
	streamContents wordList = `stream topic record entry entries`
)

func (m *method) takesDeliverySetting() bool {
	return slices.ContainsFunc(m.inputNames(), func(name string) bool { return deliverySettings.has(strings.ToLower(name)) })
}

// takesConsumerGroup reports whether m is given a group that shares out messages, and not one of users or of logs.
func (m *method) takesConsumerGroup() bool {
	var words []string
	for _, name := range m.inputNames() {
		words = append(words, splitWords(name)...)
	}
	return slices.Contains(words, "group") && (slices.Contains(words, "consumer") || slices.Contains(words, "topic"))
}

// isAboutWork reports whether m reads the messages themselves, and not a group's offsets, lag or members.
func (m *method) isAboutWork() bool {
	p := phrase{verb: m.verb(), after: m.afterVerb()}
	if !m.hasResults() || slices.Contains(p.after, "by") {
		return false
	}
	object := p.object()
	if len(object) == 0 {
		return oftenTakesWork(p.verb) || m.givesWork()
	}
	last := object[len(object)-1]
	namesContents := streamContents.has(last) || streamContents.has(strings.TrimSuffix(last, "s"))
	return isWork(last) || oftenTakesWork(p.verb) && (namesContents || m.givesWork())
}

// isWork reports whether word, or its singular, is something that queues hold.
func isWork(word string) bool { return workItems.has(strings.TrimSuffix(word, "s")) }

// givesWork reports whether the first result of m, which has one, is named as such a thing.
func (m *method) givesWork() bool {
	return slices.ContainsFunc(splitWords(itemName(m.Values()[0])), isWork)
}
