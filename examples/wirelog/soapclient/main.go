// Soapclient starts a temperature service on loopback, and calls it through a
// running wirelog. It logs the call at its stub, while wirelog logs the XML.
package main

import (
	"context"
	"flag"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"

	"github.com/decogen/decogen/examples/internal/demo"
	"github.com/decogen/decogen/examples/wirelog/temperature"
)

func main() {
	proxy := flag.String("proxy", "http://127.0.0.1:8080", "the `URL` of wirelog")
	celsius := flag.Float64("celsius", 100, "the temperature to convert")
	flag.Parse()
	demo.Main(func(out io.Writer) error {
		proxyURL, err := url.Parse(*proxy) // Go ignores http_proxy for loopback, so set it here
		if err != nil {
			return err
		}
		service := httptest.NewServer(http.HandlerFunc(temperature.Serve))
		defer service.Close()

		client := temperature.Client{HTTP: &http.Client{Transport: &http.Transport{Proxy: http.ProxyURL(proxyURL)}}, URL: service.URL + "/temperature"}
		_, err = temperature.ConverterWithLog{Logger: demo.Logger(out)}.Wrap(client).ToFahrenheit(context.Background(), *celsius)
		return err
	})
}
