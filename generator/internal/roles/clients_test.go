package roles

import "testing"

func TestWhichMethodsOweItToARequestToCloseItsBody(t *testing.T) {
	for method, want := range map[string]bool{
		"RoundTrip(r *http.Request) (*http.Response, error)":                      true,
		"Do(r *http.Request) (*http.Response, error)":                             true,
		"Do(ctx context.Context, r *http.Request, into any) (*Response, error)":   true,
		"Perform(r *http.Request) (*http.Response, error)":                        true,
		"Fetch(ctx context.Context, r *http.Request) (*http.Response, error)":     true,
		"SendRequest(r *http.Request) ([]byte, error)":                            true,
		"Do(r *Request) (*http.Response, error)":                                  false,
		"Do(w http.ResponseWriter, r *http.Request) error":                        false,
		"Sign(r *http.Request) error":                                             false,
		"SendReceipt(r *http.Request) error":                                      false,
		"Authenticate(r *http.Request) (*User, error)":                            false,
		"Lookup(r *http.Request) (*http.Response, error)":                         false,
		"Rewrite(r *http.Request, answer *http.Response) (*http.Response, error)": false,
		"Race(a, b *http.Request) (*http.Response, error)":                        false,
	} {
		target, m := parseStore(t, method)
		Assign(target, target)
		if Finish(target, target); m.ClosesBody != want {
			t.Errorf("%s: got %t, want %t", method, m.ClosesBody, want)
		}
	}
}
