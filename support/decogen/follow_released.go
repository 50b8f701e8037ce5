package decogen

// Below returns next if maker is the decorator that layer stands for, and else nil. It is the body of
// the method DecogenOwn, by which [Own] takes such a decorator off.
//
// Deprecated: Declare the method DecogenLayer.
func Below[M comparable, T any](layer any, maker M, next T) any {
	if asked, ok := layer.(M); ok && asked == maker {
		return next
	}
	return nil
}
