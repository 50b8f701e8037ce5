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
