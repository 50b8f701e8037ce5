// Package temperature is a small SOAP service, and its client.
package temperature

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"net/http"
)

// Converter is the client's stub.
//
//go:generate go tool decogen --with log --values all
type Converter interface {
	ToFahrenheit(ctx context.Context, celsius float64) (fahrenheit float64, err error)
}

type envelope struct {
	XMLName    xml.Name `xml:"http://schemas.xmlsoap.org/soap/envelope/ Envelope"`
	Celsius    *float64 `xml:"Body>ToFahrenheit>Celsius,omitempty"`
	Fahrenheit *float64 `xml:"Body>ToFahrenheitResponse>Fahrenheit,omitempty"`
	Fault      string   `xml:"Body>Fault>faultstring,omitempty"`
}

const (
	contentType = "text/xml; charset=utf-8"
	wrapper     = `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>%s</s:Body></s:Envelope>`
)

// Serve is the service.
func Serve(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", contentType)
	var in envelope
	if err := xml.NewDecoder(r.Body).Decode(&in); err != nil || in.Celsius == nil || *in.Celsius < -273.15 {
		w.WriteHeader(http.StatusInternalServerError)
		fmt.Fprintf(w, wrapper, "<s:Fault><faultcode>s:Client</faultcode><faultstring>not a temperature</faultstring></s:Fault>")
		return
	}
	fmt.Fprintf(w, wrapper, fmt.Sprintf("<ToFahrenheitResponse><Fahrenheit>%g</Fahrenheit></ToFahrenheitResponse>", *in.Celsius*9/5+32))
}

// Client is a Converter that calls the service at URL.
type Client struct {
	HTTP *http.Client
	URL  string
}

// ToFahrenheit converts a temperature.
func (c Client) ToFahrenheit(ctx context.Context, celsius float64) (float64, error) {
	body := fmt.Appendf(nil, wrapper, fmt.Sprintf("<ToFahrenheit><Celsius>%g</Celsius></ToFahrenheit>", celsius))
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, c.URL, bytes.NewReader(body))
	if err != nil {
		return 0, err
	}
	request.Header.Set("Content-Type", contentType)
	request.Header.Set("SOAPAction", "ToFahrenheit")
	response, err := c.HTTP.Do(request)
	if err != nil {
		return 0, err
	}
	defer response.Body.Close()
	var out envelope
	if err := xml.NewDecoder(response.Body).Decode(&out); err != nil {
		return 0, fmt.Errorf("%s: %w", response.Status, err)
	}
	if out.Fahrenheit == nil {
		return 0, errors.New("SOAP fault: " + out.Fault)
	}
	return *out.Fahrenheit, nil
}
