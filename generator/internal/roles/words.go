package roles

import (
	"regexp"
	"strings"
)

// This file holds what guesses go by. method.go says how to read a form.

const (
	items = `(Read|Next|Recv|Receive)(Byte|Rune|Line|Message|Msg|Frame|Packet|Record|Row|Chunk|Event|Item|Entry|Part|Page|Batch)?|ReadNext|Read[dD]ir|Accept`
	refs  = `\((ptr|any|iface)( (ptr|any|iface))*\)!?`

	closers = `Close|Shutdown|Stop|Disconnect|Destroy|Dispose|Terminate|Tear[dD]own|Kill|Quit|Release|Free`
	ofTx    = `(Tx|Txn|Transaction)?`
	phrases = `(Close|Commit|Rollback|Abort|End|Release)(All|Tx|Txn|Transaction|Lock|Lease|Session|Conn|Connection|Connections|Stream|Cursor|File|DB)`
	enders  = `Cancel|End|Finish|Done|Hijack|Unsubscribe|SendAndClose`
	halves  = `Unlock|RUnlock|CloseRead|CloseIdleConnections`
)

// Words of manner say only how a method does its job: ReadContext is a Read, and CloseNow a Close.
var (
	manner   = regexp.MustCompile(`^(?:Try|Must|Force|Graceful)?([A-Z].*?)(?:(?:With)?(?:Context|Ctx)|WithTimeout|WithError|Now|Gracefully|AndWait)?$`)
	mannered = form(items + `|` + closers + `|` + phrases + `|` + enders + `|` + halves + `|Commit|Rollback|Abort|Discard|Close(Send|Write|AndRecv)|NextResultSet|Write|Send|Seek|Flush|Sync|Encode|Truncate`)
)

var ends = []rule{
	{called(closers), closing},
	{called(`Commit` + ofTx), commit},
	{called(`(Rollback|Abort)` + ofTx + `|Discard`), rollback},
	{called(`CloseSend|CloseWrite`), halfClose},
	{called(`CloseAndRecv|CloseAndReceive`), conclude},
	{called(halves + `|Release(Lock|Lease)`), release},
	{called(enders + `|` + phrases), finish},
}

var (
	handsOver = called(`Hijack|SendAndClose`)                               // these end whatever they take
	vagueEnds = called(`Discard|Done|End|` + phrases)                       // these only if they name and give nothing
	plainEnds = form(`(Close|Commit|Rollback|Release|Unlock|Shutdown)\(.*`) // and these whenever they have no context
)

// Each of these alone shows that its receiver has a position. Read(ctx, id) and Send(ctx, mail) do not.
var positions = []rule{
	{form(`Read~\((bytes|list)\) int!|ctx? Read\((bytes|list)\) int!|ctx? Read\(bytes\) int`), receive},
	{form(`ctx? (` + items + `)\((more|span)?\) .+|ctx? Read[dD]ir\(int\).*|Read(String|Bytes|Slice)\(int\).*`), receive},
	{form(`ctx? Next\((int)?\).+|ctx? Next\((list|bytes|ptr|any|iface|value|func|more|span|bool)\)!|ctx? Next\((ptr|any)\) bool`), receive},
	{form(`RecvMsg\((any|ptr)\)!?|Scan\(\).*`), receive},
	{form(`Decode\((any|ptr)\)!?|Scan\((more|any)\)!?`), peek},
	{form(`ctx? NextResultSet\(\) .+`), page},
	{form(`ctx? Write\(bytes\) int!?|Write\(bytes\).*|Write(String|Byte|Rune|Message)\(.*|Encode\((any|ptr)\)!?`), put},
	{form(`SendMsg\((any|ptr)\)!?|ReadFrom\(.*\) int!?`), send},
	{form(`WriteTo\(.*\) int!?`), copyOut},
	{form(`ctx? Seek\(int int\).*`), move},
}

// These say nothing of their receiver.
var anywhere = []rule{
	{form(`Write~\((bytes|list)\) int!`), put}, // it may get through only part of its buffer
	{called(`ReadAt`), readAt},
	{called(`WriteAt`), writeAt},
	{form(`(Err|Error)\(\)!`), report},
}

// These hold on a receiver that has a position.
var onStream = []rule{
	{form(`ctx \w+\(text .*|ctx? \w+(File|Dir|Link)\(text.*`), none}, // it says where it goes
	{form(`ctx? All\(\w+\)!?`), drain},
	{form(`ctx? (Decode\(.*|Scan\(.+\)!?)`), peek},
	{called(`Send~`), send},
	{called(`Write`), put},
	{form(`ctx \w+\(\w.*`), none}, // a request, wherever it stands
	{called(`NextResultSet`), page},
	{called(`(Read|Readdir|Readdirnames|Recv|Receive|Next|Token|Accept|Advance|Fetch|Poll)~`), receive},
	{called(`(Scan|Decode|Peek|Discard|Skip|Prev)~`), peek},
	{called(`(Write|Encode|Print|Printf|Println)~`), put},
	{called(`(Seek|Unread|Flush|Sync|Truncate)~`), move},
	{called(`Set~Deadline|Set~Timeout`), local},
}

// These say which way a declared step goes.
var declaredSteps = []rule{
	{called(`(Send|Write|Put|Push|Append|Emit|Add|Publish|Upload|Feed)~`), send},
	{called(`(Scan|Decode|Peek|Current|Value|Item|Key)~`), peek},
	{called(`(Seek|Flush|Sync|Reset|Rewind|Unread)~`), move},
	{called(`Next\w*(Set|Result)`), page},
	{form(`ctx? \w+\(.*\) .+|ctx? \w+\(\)!|ctx? (Read|Recv|Receive|Next|Pull|Fetch|Get|Take|Pop)~\(.*`), receive},
	{form(`ctx? \w+\(.+\)!?`), send},
	{form(`.*`), move},
}

var (
	deadline   = called(`Set(Read|Write)?Deadline`)
	sender     = called(`Send|SendMsg|WriteMessage`)
	writer     = form(`ctx? Write\(bytes\) int!?|Write\(bytes\).*`)
	httpHeader = called(`WriteHeader`)
	decodes    = called(`(Scan|Decode)~`)
	advances   = called(`(Next|Advance|Scan)~`)
	interrupts = called(`CloseRead|\w*Deadline|Context|\w*Addr`)
	locks      = called(`Lock|RLock|Acquire`)
	fills      = form(`(Unmarshal~|GobDecode)\(\w+\)!?`) // its outcome is in the receiver
	moreNames  = regexp.MustCompile(`(?i)^(ok|(has)?(more|next)|valid|found|exists|open)$`)

	// A receiver that has all the forms of one of these sets is what the name says.
	codec   = []*regexp.Regexp{called(`Close`), form(`Read~` + refs), form(`Write~` + refs)}
	streams = [][]*regexp.Regexp{codec,
		{sender, called(`CloseSend|CloseAndRecv|CloseAndReceive|SendAndClose|Context`)},
		{form(`Write\(.*|ctx Write\((\w*|(bytes|list|int|ptr|value|any|iface) .*)\).*`), called(`Flush`)},
		{deadline, called(`ReadFrom`)},
	}
	duplexes = [][]*regexp.Regexp{codec, {deadline}, {called(`Accept`)},
		{called(`Write`), form(`ctx Read\(\).*`)},
		{sender, called(`Recv|RecvMsg|ReadMessage|Receive`)},
	}
	mutexes = [][]*regexp.Regexp{{called(`Lock`), form(`ctx? Unlock\(\).*`)}}
	locked  = append(mutexes, []*regexp.Regexp{called(`Acquire`), called(`Release`)})
)

// These start as a read does, and may not be one.
var doubtful = []rule{
	{called(`Get(Set|Del|Ex|Next~|New~|Lock~|Lease~)|\w+ForUpdate|Check(In|Out)~|\w+(Checkout|Checkin)`), write},
	{called(`Fetch(Next|NoWait|Batch|Bytes)~|Read(Next|Group)~|(Fetch|Read)(Message|Msg|Job|Task)s?`), write}, // from a queue
	{form(`ctx? Fetch\(((int|span|more|ptr|value)\b.*)?\).*`), write},
	{form(`ctx? Query(Row|x|Rowx)?(Context)?\(text (more|list)\).*`), write}, // raw SQL
	{form(`ctx? (Load|Download|Compute|Watch|Select|Scan|Match)~\([^)]*\)!?`), write},
}

var (
	// A second call of one of these changes nothing more, if it says what it sets.
	sets  = form(`ctx? (Set|Upsert|Ensure)~\(.+|ctx? Put~\((text|bytes|int) \w+( (more|span))?\).*`)
	keyed = form(`ctx? \w+\((text|int)?( text| int)?( ?more)?\).*`)

	// A word that spoils that.
	spoilers = set(`nx xx if once new get and or event events record records message messages metric metrics log logs job jobs batch`)

	fillers      = set(`batch bulk multi try must`)
	conjunctions = set(`and or then`)
	harmless     = set(`default nil zero empty error fail count list get`)

	reads = set(`get list find search lookup query select read load fetch retrieve describe inspect head stat peek view show browse
		count exists has is can contains ping check validate watch walk each iterate range scan all keys values len size
		info status stats health version history names explain estimate calculate compute compare diff match glob preview
		download distinct presign presigned estimated approximate mget hget hgetall`)

	// A name that ends in one of these is a read: of the second sort, only if it starts with a noun.
	asks      = set(`get inspect exists describe`)
	describes = set(`list info status stats name names count version history logs top search find diff`)
	plural    = regexp.MustCompile(`[^su]s$`)

	changes = set(`create add insert append new make put set store save write update patch edit modify change replace upsert merge apply
		delete del remove drop purge clear reset truncate prune expire evict invalidate flush revoke
		send publish post push enqueue emit notify submit report upload import export sync copy move rename clone fork archive restore
		take pop dequeue pull poll receive recv consume claim ack nak nack term next
		start stop run do exec execute call invoke process handle trigger schedule cancel restart pause resume retry kill close open
		lock unlock acquire release lease grant reserve book order charge pay refund transfer deposit withdraw checkout capture
		increment incr inc decrement decr dec swap register deregister subscribe unsubscribe login logout sign issue generate
		rotate renew refresh enable disable attach detach assign mark tag record log track snapshot backup commit rollback begin
		approve reject accept request invite vote comment review build deploy install migrate bind join leave connect session`)
)

func set(words string) map[string]bool {
	members := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		members[word] = true
	}
	return members
}
