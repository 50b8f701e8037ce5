package main

import (
	"log/slog"
	"net/http"
	"net/http/httputil"
	"net/url"
)

//go:generate go tool decogen --from net/http --type RoundTripper --with hooks --values all

// newProxy returns a proxy for target or, if that is nil, for whatever URL a
// client asks for.
func newProxy(target *url.URL, logger *slog.Logger, limit int) http.Handler {
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.Proxy = nil               // http_proxy may well be this proxy
	transport.DisableCompression = true // leave bodies as they are

	proxy := &httputil.ReverseProxy{
		Transport:     RoundTripperWithHooks{AroundRoundTrip: wire{logger, limit}.roundTrip}.Wrap(transport),
		FlushInterval: -1,
		Rewrite: func(r *httputil.ProxyRequest) {
			r.Out.URL.RawQuery = r.In.URL.RawQuery
			if target != nil {
				r.SetURL(target)
			}
		},
		ErrorHandler: func(w http.ResponseWriter, _ *http.Request, _ error) { // the hook has logged it
			http.Error(w, "wirelog: the service did not answer", http.StatusBadGateway)
		},
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.Method == http.MethodConnect:
			http.Error(w, "wirelog cannot see into a tunnel: use --target https://...", http.StatusNotImplemented)
		case target == nil && !r.URL.IsAbs():
			http.Error(w, "wirelog has no --target: use it as an http_proxy", http.StatusBadRequest)
		default:
			_ = http.NewResponseController(w).EnableFullDuplex() // HTTP/2 has it already
			proxy.ServeHTTP(w, r)
		}
	})
}
