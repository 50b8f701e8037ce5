package txs

import "testing"

type countingCache struct{ clears int }

func (c *countingCache) Clear() { c.clears++ }

func TestAtEndClearsEachCacheOnce(t *testing.T) {
	s, first, second := scopeOf(store), &countingCache{}, &countingCache{}
	tx, ctx := inCallback(t.Context(), s)
	s.AtEnd(ctx, first)
	tx.AtEnd(second)
	tx.AtEnd(first)
	check(t, "clears before the end", first.clears, 0)
	tx.End()
	check(t, "clears after it", []int{first.clears, second.clears}, []int{1, 1})
}
