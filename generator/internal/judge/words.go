package judge

import (
	"regexp"
	"slices"
	"strings"
)

// This file holds the words that the judgements of position go by.
var (
	// On a stream, a method that starts with one of these reads it.
	readVerbs = strings.Fields(`read readdir readdirnames recv receive next scan peek decode token accept discard skip prev advance fetch poll`)
	// One that starts with one of these moves it in another way.
	moveVerbs = strings.Fields(`write send seek unread flush sync encode truncate print printf println`)
	// These read a stream even if nothing else says that the receiver is one.
	// NextID and ReadEvents do not: a store may have them.
	readNames = regexp.MustCompile(`^(Accept|ReadDir|Readdir|ReadNext|(Read|Next|Recv|Receive)` +
		`(Byte|Rune|Line|Message|Msg|Frame|Packet|Record|Row|Chunk|Event|Item|Entry|Part|Page|Batch|ResultSet)?)$`)
	// These end the receiver's whole use.
	closeNames = strings.Fields(`Close Shutdown Stop Disconnect Destroy Dispose Terminate Teardown TearDown Kill Quit Release Free`)
	// These end something else.
	endNames = strings.Fields(`Commit Rollback Abort Cancel End Finish Done Discard Unlock RUnlock Hijack Unsubscribe
		CloseSend CloseRead CloseWrite CloseAndRecv SendAndClose CloseIdleConnections`)
	// These end what they name, which need not be the receiver.
	endPhrases = regexp.MustCompile(`^(Close|Commit|Rollback|Abort|End|Release)` +
		`(All|Tx|Txn|Transaction|Lock|Lease|Session|Conn|Connection|Connections|Stream|Cursor|File|DB)$`)

	// These say only how a method does its job: ReadContext is a Read, and CloseNow a Close.
	manner = regexp.MustCompile(`^(?:Try|Must|Force|Graceful)?([A-Z].*?)(?:(?:With)?(?:Context|Ctx)|WithTimeout|WithError|Now|Gracefully|AndWait)?$`)
)

// withoutManner returns the name of the method that name is a variant of, or else name.
func withoutManner(name string) string {
	match := manner.FindStringSubmatch(name)
	if match == nil {
		return name
	}
	if plain := match[1]; readNames.MatchString(plain) || slices.Contains(moveVerbs, strings.ToLower(plain)) || isEndName(plain) {
		return plain
	}
	return name
}

func isEndName(name string) bool {
	return slices.Contains(closeNames, name) || slices.Contains(endNames, name) || endPhrases.MatchString(name)
}
