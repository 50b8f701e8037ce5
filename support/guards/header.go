package guards

import "slices"

// A SavedHeader is the header of a request as it was before the first attempt. Most calls never
// need it again, so saving one of a usual size allocates nothing.
type SavedHeader struct {
	count int
	first [24]headerField
	rest  []headerField
}

// A headerField shares its values with the header. Set, Add and Del all leave those as they are.
type headerField struct {
	key    string
	values []string
}

// Save notes what header holds.
func (s *SavedHeader) Save(header map[string][]string) {
	for key, values := range header {
		if s.count < len(s.first) {
			s.first[s.count] = headerField{key, values}
			s.count++
		} else {
			s.rest = append(s.rest, headerField{key, values})
		}
	}
}

// Restore returns a copy of the saved header, for the attempt that follows one whose header has become
// last. It keeps an idempotency key that an attempt has added, since a new key would make a new request.
func (s *SavedHeader) Restore(last map[string][]string) map[string][]string {
	header := make(map[string][]string, s.count+len(s.rest))
	for _, fields := range [...][]headerField{s.first[:s.count], s.rest} {
		for _, field := range fields {
			header[field.key] = slices.Clone(field.values)
		}
	}
	for _, key := range [...]string{"Idempotency-Key", "X-Idempotency-Key"} {
		_, wasSaved := header[key]
		if values, ok := last[key]; ok && !wasSaved {
			header[key] = slices.Clone(values)
		}
	}
	return header
}
