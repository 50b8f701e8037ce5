package reports

import (
	"cmp"
	"log/slog"
	"time"
)

// Facts say what one layer, or several, did with a call.
type Facts struct {
	// Retried is set if a retry had the call, and Repeats counts the attempts after the first.
	Retried bool
	Repeats int32
	// Limited is set if a ratelimit or a bulkhead had the call, and Waited is the time there.
	Limited bool
	Waited  time.Duration
	// FellBack is set if a fallback's other implementation was called.
	FellBack bool

	// The rest are of the last attempt alone.

	// Cache is "hit", "miss" or "shared", if a cache had the call.
	Cache string
	// RefusedBy is the kind of the layer that refused the call, if one did.
	RefusedBy string
	// HasAlternative is set if a pool or a fallback has somewhere else to send the call,
	// so that a refusal below it does not doom the next attempt.
	HasAlternative bool
}

// add adds the facts of a layer that has returned after those in f, and so is above them.
// Of two caches, the lower one says whether the implementation was called.
func (f *Facts) add(later *Facts) {
	f.Retried = f.Retried || later.Retried
	f.Repeats += later.Repeats
	f.Limited = f.Limited || later.Limited
	f.Waited += later.Waited
	f.FellBack = f.FellBack || later.FellBack
	f.Cache = cmp.Or(f.Cache, later.Cache)
	f.RefusedBy = cmp.Or(f.RefusedBy, later.RefusedBy)
	f.HasAlternative = f.HasAlternative || later.HasAlternative
}

// forgetAttempt drops the facts that hold for one attempt only.
func (f *Facts) forgetAttempt() { f.Cache, f.RefusedBy, f.HasAlternative = "", "", false }

// MaxDetails is the most attributes that [Facts.AppendDetails] appends.
const MaxDetails = 5

// AppendDetails appends the facts that the option Details shows, leaving out those that do
// not apply.
func (f *Facts) AppendDetails(attrs []slog.Attr) []slog.Attr {
	if f.Retried {
		attrs = append(attrs, slog.Int("attempts", 1+int(f.Repeats)))
	}
	if f.Cache != "" {
		attrs = append(attrs, slog.String("cache", f.Cache))
	}
	if f.Limited {
		attrs = append(attrs, slog.Duration("waited", f.Waited))
	}
	if f.RefusedBy != "" {
		attrs = append(attrs, slog.String("refused", f.RefusedBy))
	}
	if f.FellBack {
		attrs = append(attrs, slog.Bool("fallback", true))
	}
	return attrs
}
