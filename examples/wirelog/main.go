// Wirelog is a proxy that logs what passes between a client and an HTTP or SOAP
// service. Point the client's http_proxy at it, or put it in front of --target.
//
// It masks credentials in headers and queries, but shows payloads as they are.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"os"
	"time"
)

func main() {
	listen := flag.String("listen", "127.0.0.1:8080", "the `address` to listen on")
	target := flag.String("target", "", "the `URL` of the one service to stand in front of (default: serve as an http_proxy)")
	limit := flag.Int("cap", 4096, "the most `bytes` of each payload to log")
	flag.Parse()
	log.Fatal(serve(*listen, *target, *limit))
}

func serve(listen, target string, limit int) error {
	var upstream *url.URL
	if target != "" {
		var err error
		if upstream, err = url.Parse(target); err != nil || upstream.Host == "" {
			return fmt.Errorf("--target %s: write a whole URL, such as http://127.0.0.1:9000", target)
		}
	}
	if limit < 0 {
		return errors.New("--cap must not be negative")
	}
	listener, err := net.Listen("tcp", listen)
	if err != nil {
		return err
	}
	logger := slog.New(slog.NewTextHandler(os.Stdout, nil))
	logger.Info("listening", "address", listener.Addr())
	server := &http.Server{Handler: newProxy(upstream, logger, limit), ReadHeaderTimeout: time.Minute}
	return server.Serve(listener)
}
