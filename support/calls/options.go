package calls

// These check the options of a decorator in its Wrap, where a mistake shows at start-up and not
// at some later call. typeName is that of the options, such as "StoreWithLog".

// NotNegative panics if an option is below zero.
func NotNegative[N ~int | ~int64](typeName, option string, value N) {
	if value < 0 {
		panic(typeName + "." + option + " must not be negative")
	}
}

// Required panics unless an option is set.
func Required(typeName, option string, isSet bool) {
	if !isSet {
		panic(typeName + "." + option + " is required")
	}
}
