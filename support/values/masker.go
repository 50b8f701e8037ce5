package values

// A Masker holds what masks the error of one call. Its zero value knows no secret of the call's.
type Masker struct {
	known *Values // a pointer, so that fmt, if it ever prints the field, prints only an address
}

// MaskWith has m mask as known does, which [Values.Knowing] has returned.
func (m *Masker) MaskWith(known *Values) { m.known = known }

// KnownTo returns the Values that m masks with.
func KnownTo(m Masker) *Values {
	if m.known == nil {
		return &Plain
	}
	return m.known
}
