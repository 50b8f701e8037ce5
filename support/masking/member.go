package masking

// MasksMember reports whether a value of the given form is secret since name, which is harmless
// alone, belongs to owner: a struct's type or a method. The Number of a Card is.
func MasksMember(owner, name string, form Form) bool {
	var of, own words
	if own.split(name); own.count != 1 || form != FormText {
		return false
	}
	of.split(owner)
	last := of.count - 1
	if last > 0 && holderWords[string(of.join(last, last))] {
		last--
	}
	return last >= 0 && secretMembers[string(of.join(last, last))+"."+string(own.join(0, 0))]
}
