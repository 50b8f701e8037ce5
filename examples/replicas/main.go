// Replicas is one replica of a service. Each replica has its own cache over one SQLite
// file, and they tell each other of their writes through Redis. Start a redis-server, and then:
//
//	go run . -listen 127.0.0.1:8081 &
//	go run . -listen 127.0.0.1:8082 &
//	curl -X PUT -d Ann 127.0.0.1:8081/users/1
//	curl 127.0.0.1:8082/users/1
//	curl 127.0.0.1:8082/status
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"strconv"
	"time"
)

func main() {
	listen := flag.String("listen", "127.0.0.1:8081", "the address to serve on")
	redisAddress := flag.String("redis", "127.0.0.1:6379", "the address of Redis")
	database := flag.String("db", "users.db", "the SQLite file")
	flag.Parse()
	log.Fatal(run(context.Background(), *listen, *redisAddress, *database))
}

func run(ctx context.Context, listen, redisAddress, database string) error {
	db, err := openDatabase(ctx, database)
	if err != nil {
		return err
	}
	defer db.Close()

	bus := newBus(redisAddress)
	cache := &UsersWithCache{
		TTL:       10 * time.Minute, // the limit on staleness, if all else fails
		SignalTTL: time.Minute,
		Announce:  bus.publish,
		Fresh:     bus.isDeaf,
	}
	users := cache.Wrap(userTable{db})
	go bus.listen(ctx, cache.Apply)

	mux := routes(users)
	mux.HandleFunc("GET /status", func(w http.ResponseWriter, _ *http.Request) {
		_ = json.NewEncoder(w).Encode(status{bus.subscribed.Load(), cache.Stats()})
	})
	listener, err := net.Listen("tcp", listen)
	if err != nil {
		return err
	}
	fmt.Println("listening on", listener.Addr())
	return (&http.Server{Handler: mux, ReadHeaderTimeout: 10 * time.Second}).Serve(listener)
}

type status struct {
	Subscribed bool
	UsersCacheStats
}

// routes serves each user's name at /users/ID.
func routes(users Users) *http.ServeMux {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /users/{id}", withID(func(w http.ResponseWriter, r *http.Request, id int) error {
		user, err := users.Get(r.Context(), id)
		if err == nil {
			fmt.Fprintln(w, user.Name)
		}
		return err
	}))
	mux.HandleFunc("PUT /users/{id}", withID(func(w http.ResponseWriter, r *http.Request, id int) error {
		name, err := io.ReadAll(http.MaxBytesReader(w, r.Body, 1<<10))
		if err != nil {
			return err
		}
		return users.Save(r.Context(), User{ID: id, Name: string(name)})
	}))
	return mux
}

// withID reads the ID in the path, and turns the handler's error into a response.
func withID(handle func(http.ResponseWriter, *http.Request, int) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		id, err := strconv.Atoi(r.PathValue("id"))
		if err != nil {
			http.Error(w, "the ID must be a number", http.StatusBadRequest)
			return
		}
		switch err := handle(w, r, id); {
		case errors.Is(err, ErrNotFound):
			http.Error(w, err.Error(), http.StatusNotFound)
		case err != nil:
			http.Error(w, err.Error(), http.StatusInternalServerError)
		}
	}
}
