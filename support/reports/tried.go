package reports

// This file lets a pool send a repeated call to another member.

// Tried returns the destinations that earlier attempts of r's call were sent to, oldest
// first. The caller must not change the slice.
func Tried(r *Report) []any {
	if r.above == nil {
		return nil
	}
	top := outermost(r.above)
	top.mu.Lock()
	defer top.mu.Unlock()
	return top.tried
}

// Try notes the destination, such as the member of a pool, that this attempt is sent to.
func Try(r *Report, destination any) {
	if r.above == nil {
		return
	}
	top := outermost(r.above)
	top.mu.Lock()
	defer top.mu.Unlock()
	if top.tried == nil {
		top.tried = top.firstTried[:0]
	}
	top.tried = append(top.tried, destination)
}

// outermost returns the outermost record of the call, which lasts through all its attempts.
func outermost(r *record) *record {
	for r.above != nil {
		r = r.above
	}
	return r
}
