package roles

import (
	"slices"
	"strings"
)

// This file holds the vocabulary of the rules for requests.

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

	// harmlessActions change nothing when they follow one, as in GetOrDefault and ListAndCount.
	harmlessActions wordList = `default nil zero empty error fail count list get`

	// readingVerbs start the name of a read, more often than not.
	readingVerbs wordList = `get list find search lookup query select read load fetch retrieve describe inspect head stat peek view show browse
		count exists has is can contains ping check validate watch walk each iterate range scan all keys values len size
		info status stats health version history names explain estimate calculate compute compare diff match glob preview
		download distinct presign presigned estimated approximate mget hget hgetall`

	// trailingReadVerbs end the name of a read, whatever it starts with: ContainerInspect.
	trailingReadVerbs wordList = `get inspect exists describe`

	// reportNouns end the name of a read only if it starts with a noun: ImageList, but not ShuffleList.
	reportNouns wordList = `list info status stats name names count version history logs top search find diff`

	// notRepeatable make a Set or Put conditional (SetNX), or make it add one more (PutEvent).
	notRepeatable wordList = `nx xx if once new get and or event events record records message messages metric metrics log logs job jobs batch`

	// changingVerbs start the name of a write.
	changingVerbs wordList = `create add insert append new make put set store save write update patch edit modify change replace upsert merge apply
		delete del remove drop purge clear reset truncate prune expire evict invalidate flush revoke
		send publish post push enqueue emit notify submit report upload import export sync copy move rename clone fork archive restore
		take pop dequeue pull poll receive recv consume claim ack nak nack term next
		start stop run do exec execute call invoke process handle trigger schedule cancel restart pause resume retry kill close open
		lock unlock acquire release lease grant reserve book order charge pay refund transfer deposit withdraw checkout capture
		increment incr inc decrement decr dec swap register deregister subscribe unsubscribe login logout sign issue generate
		rotate renew refresh enable disable attach detach assign mark tag record log track snapshot backup commit rollback begin
		approve reject accept request invite vote comment review build deploy install migrate bind join leave connect session`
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

	// editingVerbs suggest a change wherever they stand in a name: ListAddItem.
	editingVerbs wordList = `create add insert append prepend put save write update edit modify replace upsert ensure
		delete del remove drop purge clear reset truncate trim evict invalidate revoke
		pop take enqueue dequeue consume ack acquire reserve allocate generate renew rotate
		increment incr inc decrement decr dec bump touch mark`

	// finalVerbs are further verbs that may end a name that starts with a noun: SearchReindex.
	finalVerbs wordList = `reindex rebuild reload reorder sort shuffle share unshare follow unfollow init`

	// locking words say that a read takes a lock, after For or With.
	locking wordList = `lock lease update share claim processing`

	// verbsThatAreNouns may start the name of a thing: a ListItem, a ReadReceipt, a LoadBalancer.
	verbsThatAreNouns wordList = `list search read load count lookup stat fetch`

	// recordNouns are among the changingVerbs, but as often name what a store holds.
	recordNouns wordList = `tag order session build commit comment review issue post request report snapshot backup
		record log book invite login schedule process track store`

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
