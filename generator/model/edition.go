package model

import "time"

// An Edition is a set of defaults. Released defaults never change, so better ones come
// as a new edition, which a module selects as its go line selects a version of Go.
//
// An edition changes behaviour, and never a generated name. Code asks for the
// difference that it cares about, and never for the number.
type Edition struct {
	Number int

	// Values is the mode when --values is not given, and ValuesWithShow is the
	// mode when --show is given without it.
	Values, ValuesWithShow Mode

	// NamesResultsByType is set if an unnamed result is logged under the name of its type, such
	// as user. Otherwise its key is its variable's name, such as result0.
	NamesResultsByType bool
	// LabelsLengths is set if the length of a slice is logged as users.len, and not as users.
	LabelsLengths bool
	// ListsIDs is set if --values ids shows the first elements of a slice of IDs. Otherwise it
	// shows only the length.
	ListsIDs bool
	// ShowsFilledIDs is set if an ID that a call fills into its argument is shown among the results.
	ShowsFilledIDs bool
	// OmitsZeroResults is set if a call that returns an error shows no result that is zero.
	OmitsZeroResults bool
	// OmitsNilFields is set if a field that is nil is not shown.
	OmitsNilFields bool
	// ExpectsCancellation is set if the log takes context.Canceled for no error once the
	// caller has cancelled the call.
	ExpectsCancellation bool

	// KnowsFiltersAndQueries is set if ListMemos(ctx, *FindMemo) and QueryByID are sure reads.
	KnowsFiltersAndQueries bool
	// FirstWait is how long retry waits after the first failure, by default.
	FirstWait time.Duration

	// RepeatsOnlyWhatIsSafe is set if retry and fallback repeat only a sure read and a
	// method that is declared or known to be idempotent. Otherwise they repeat all but a
	// declared write, and ask about the other writes.
	RepeatsOnlyWhatIsSafe bool
	// RerunsOnlyDeclaredBegins is set if a begin whose callback has run is repeated only
	// when the user has declared its role, and so has said that a failure is rolled back.
	RerunsOnlyDeclaredBegins bool
	// SkipsTimeoutsQuietly is set if a method that gets no timeout is only explained, in
	// its generated comment and by "decogen explain". Otherwise it is a question too.
	SkipsTimeoutsQuietly bool
	// AsksAboutTransactions is set if a transaction that decogen cannot follow is a question,
	// which --strict makes an error. Otherwise it gets a plain note.
	AsksAboutTransactions bool
	// AsksAboutAllHazards is set if each warning about a begin or a transaction value is a
	// question too. Otherwise it is a plain note.
	AsksAboutAllHazards bool
	// PointsOutUnmarkedWrites is set if the cache says, of a method that may write and is not
	// marked to invalidate, that it evicts nothing.
	PointsOutUnmarkedWrites bool
	// EvictsAtUnmarkedWrites is set if such a method evicts everything, unless the cache skips it.
	EvictsAtUnmarkedWrites bool

	// StopsRetriesAtRefusal is set if retry makes no further attempt once a breaker, ratelimit
	// or bulkhead of its stack has refused one, unless the next can go somewhere else.
	StopsRetriesAtRefusal bool
	// FallsBackOnlyWhileCallerWaits is set if fallback does nothing once the caller's context has ended.
	FallsBackOnlyWhileCallerWaits bool
	// BreakerIgnoresCallersWhoGiveUp is set if breaker does not count a call that its caller
	// has cancelled, nor one that the caller's deadline has ended before a timeout below could.
	BreakerIgnoresCallersWhoGiveUp bool
	// ReplaysRequests is set if retry and fallback repeat a client's *http.Request whenever
	// net/http would replay it. Otherwise they repeat one only if they are forced to.
	ReplaysRequests bool
}

// editions is the one table of the differences, oldest edition first.
var editions = []Edition{
	{
		Number: 1,
		Values: ShowAll, ValuesWithShow: ShowNamed,
		FirstWait: 500 * time.Millisecond,
	},
	{
		Number: 2,
		Values: ShowIDs, ValuesWithShow: ShowIDs,
		FirstWait: 500 * time.Millisecond,

		RepeatsOnlyWhatIsSafe:    true,
		RerunsOnlyDeclaredBegins: true,
		SkipsTimeoutsQuietly:     true,
		AsksAboutTransactions:    true,
		PointsOutUnmarkedWrites:  true,

		StopsRetriesAtRefusal:          true,
		FallsBackOnlyWhileCallerWaits:  true,
		BreakerIgnoresCallersWhoGiveUp: true,
		ReplaysRequests:                true,
	},
	{
		Number: 3,
		Values: ShowIDs, ValuesWithShow: ShowIDs,
		FirstWait: 50 * time.Millisecond,

		NamesResultsByType:  true,
		LabelsLengths:       true,
		ListsIDs:            true,
		ShowsFilledIDs:      true,
		OmitsZeroResults:    true,
		OmitsNilFields:      true,
		ExpectsCancellation: true,

		KnowsFiltersAndQueries:   true,
		RepeatsOnlyWhatIsSafe:    true,
		RerunsOnlyDeclaredBegins: true,
		SkipsTimeoutsQuietly:     true,
		AsksAboutTransactions:    true,
		AsksAboutAllHazards:      true,
		EvictsAtUnmarkedWrites:   true,

		StopsRetriesAtRefusal:          true,
		FallsBackOnlyWhileCallerWaits:  true,
		BreakerIgnoresCallersWhoGiveUp: true,
		ReplaysRequests:                true,
	},
}

// LatestEdition returns the newest edition that this version of decogen knows.
func LatestEdition() Edition { return editions[len(editions)-1] }

// LookupEdition returns the edition of the given number, if this version knows it.
func LookupEdition(number int) (_ Edition, ok bool) {
	if number < 1 || number > len(editions) {
		return Edition{}, false
	}
	return editions[number-1], true
}
