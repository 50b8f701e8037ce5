package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os/exec"
	"strings"
	"testing"

	"github.com/decogen/decogen/examples/internal/demo"
)

// start runs a proxy. stop waits for it to finish, and returns its log.
func start(t *testing.T, target string, limit int) (address string, stop func() string) {
	t.Helper()
	var upstream *url.URL
	if target != "" {
		upstream, _ = url.Parse(target)
	}
	var log strings.Builder
	proxy := httptest.NewServer(newProxy(upstream, demo.Logger(&log), limit))
	t.Cleanup(proxy.Close)
	return proxy.URL, func() string {
		proxy.Close()
		return log.String()
	}
}

func want(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%.2000s", part, text)
		}
	}
}

func send(t *testing.T, method, url string, body []byte) *http.Response {
	t.Helper()
	request, _ := http.NewRequestWithContext(t.Context(), method, url, bytes.NewReader(body))
	request.Header.Set("Authorization", "s3cret")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { response.Body.Close() })
	return response
}

func TestBothViewsOfASOAPCall(t *testing.T) {
	proxy, stop := start(t, "", 4096)
	stub, err := exec.CommandContext(t.Context(), "go", "run", "./soapclient", "--proxy", proxy).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, stub)
	}
	want(t, string(stub), "msg=Converter.ToFahrenheit args.celsius=100 results.fahrenheit=212")
	want(t, stop(), "/temperature", "request.headers.Soapaction=ToFahrenheit", "<Celsius>100</Celsius>", "status=200", "<Fahrenheit>212</Fahrenheit>", "duration=")
}

func TestInFrontOfATarget(t *testing.T) {
	service := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		w.Header().Set("Set-Cookie", r.Header.Get("Authorization")+r.URL.Query().Get("token"))
		w.WriteHeader(http.StatusTeapot)
		_, _ = w.Write(body)
	}))
	defer service.Close()
	proxy, stop := start(t, service.URL, 8)
	payload := bytes.Repeat([]byte("01234567\xff"), 1e5)
	response := send(t, http.MethodPut, proxy+"/pot?token=s3cret&size=2", payload)
	body, err := io.ReadAll(response.Body)
	if err != nil || !bytes.Equal(body, payload) || response.StatusCode != http.StatusTeapot || response.Header.Get("Set-Cookie") != "s3crets3cret" {
		t.Errorf("the exchange was changed: %v, %d bytes, %v", err, len(body), response)
	}
	log := stop()
	want(t, log, "/pot?token=[REDACTED]&size=2", "status=418", `request.body="01234567...[cut from 900000 bytes]"`, `response.body="01234567...[cut`)
	if strings.Contains(log, "s3cret") {
		t.Errorf("a credential was logged:\n%s", log)
	}
}

func TestBodiesStream(t *testing.T) {
	release := make(chan struct{})
	service := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprintln(w, "first")
		w.(http.Flusher).Flush()
		<-release
	}))
	defer service.Close()
	defer close(release)
	proxy, _ := start(t, service.URL, 4096)
	if line, err := bufio.NewReader(send(t, http.MethodGet, proxy, nil).Body).ReadString('\n'); line != "first\n" {
		t.Errorf("got %q, %v", line, err)
	}
}

func TestRefusals(t *testing.T) {
	dead := httptest.NewServer(http.NotFoundHandler())
	dead.Close()
	front, stop := start(t, dead.URL, 4096)
	forward, _ := start(t, "", 4096)
	for status, response := range map[int]*http.Response{
		http.StatusBadGateway:     send(t, http.MethodGet, front, nil),
		http.StatusBadRequest:     send(t, http.MethodGet, forward, nil),
		http.StatusNotImplemented: send(t, http.MethodConnect, forward, nil),
	} {
		if response.StatusCode != status {
			t.Errorf("got %s, want %d", response.Status, status)
		}
	}
	want(t, stop(), "level=ERROR", "status=502")
}
