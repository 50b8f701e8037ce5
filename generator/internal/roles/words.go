package roles

import (
	"slices"
	"strings"
)

// This file holds the vocabulary of the rules for requests. The verbs are in verbs.go.

// A wordList is lower-case words, with white space between them.
type wordList string

func (list wordList) has(word string) bool {
	for member := range strings.FieldsSeq(string(list)) {
		if member == word {
			return true
		}
	}
	return false
}

func (list wordList) hasAny(words []string) bool { return slices.ContainsFunc(words, list.has) }

const (
	// beforeVerbs stand before the verb, and leave its meaning as it is.
	beforeVerbs wordList = `batch bulk multi try must`

	// conjunctions may bring in a second action, as in GetOrCreate.
	conjunctions wordList = `and or then`

	// fallbacks change nothing when they follow one, as in GetOrDefault.
	fallbacks wordList = `default nil zero empty error fail`

	// reportNouns end the name of a read only if it starts with a noun: ImageList, but not ShuffleList.
	reportNouns wordList = `list info status stats name names count version history logs top search find diff`

	// notRepeatable make a Set or Put conditional (SetNX), or make it add one more (PutEvent).
	notRepeatable wordList = `nx xx if once new get and or event events record records message messages metric metrics log logs job jobs batch`
)

// These lists only decide whether a read is sure.
const (
	// prepositions end the object of a verb: ListOrders|ByUser.
	prepositions wordList = `by for from of in on at to into with without since before after between as`

	// quantifiers stand before the object, or in its place: ListAll.
	quantifiers wordList = `all many latest recent`

	// adjectives may stand for the things that they describe: CountUnread.
	adjectives wordList = `active inactive unread pending running open public private distinct total`

	// conditions belong to an action that is not always taken: GetIfAbsentPut.
	conditions wordList = `if unless else once`

	// locking words say that a read takes a lock, after For or With.
	locking wordList = `lock lease update share claim processing`

	// plainNouns name what many stores hold, and are hardly ever verbs.
	plainNouns wordList = `user account org organization team member customer tenant project repo repository pipeline workflow
		job task step agent cron registry secret config permission role policy product invoice payment article album artist playlist
		image container volume network node service cluster namespace event notification message folder dashboard global`

	// commonKeys are what records are looked up by, and hardly ever verbs.
	commonKeys wordList = `id ids uid uuid name username email slug key type kind status state version owner user org team
		repo project namespace tenant path hash date time`

	// freshness says that each call gets another one: GetNextID, GetUniqueName.
	freshness wordList = `next new fresh unique unused free temporary temp`

	// handedOutOnce are made, or taken, by the call that gets them.
	handedOutOnce wordList = `lock lease mutex token nonce otp challenge ticket sequence seq credentials captcha reward prize`

	// keptAsRecords are those of them that are also stored, and then looked up by their ID.
	keptAsRecords wordList = `ticket challenge token credentials reward prize`

	// grants name a result that gives its holder a right to something.
	grants wordList = `ticket token lease lock reservation receipt`

	// codesSentOnce make a code one of them too: GetVerificationCode, but not GetCountryCode.
	codesSentOnce wordList = `verification verify confirmation activation auth authorization login sms otp captcha invite pairing`

	// amounts start the name of a parameter that says how much to move.
	amounts wordList = `amount cents quantity qty delta`

	// figures are worked out from an amount, which then stays where it is: GetQuote.
	figures wordList = `quote rate rates price prices fee fees tax cost estimate`

	// destinations and places start and end the name of a parameter that says where to save: destDir.
	destinations wordList = `dest destination dst target output out local`
	places       wordList = `path dir directory folder file filename bucket`

	// counters name a receiver that remembers each question, and countedQuestions are what it is asked.
	counters         wordList = `limiter throttle throttler deduper deduplicator dedup`
	countedQuestions wordList = `duplicate replay limited throttled`

	// notData show that Read or Load means something else: to mark as read, to install, or
	// half of a noun, as in LoadBalancerResize.
	notData wordList = `notification thread conversation plugin module extension driver script image fixture balancer replica receipt`

	// workItems are what queues hold.
	workItems wordList = `message msg job task work event batch delivery`

	// waiting describe the work that is there to be taken.
	waiting wordList = `due ready pending available runnable queued unsent unprocessed unpublished`

	// takers take work from a queue, so their ID does not say which item is meant.
	takers wordList = `worker agent runner consumer queue subscription`

	// sharedOut name a receiver that gives each item to one caller only.
	sharedOut wordList = `queue pool consumer subscriber subscription broker`
)
