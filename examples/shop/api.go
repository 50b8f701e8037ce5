package main

import (
	"encoding/json"
	"errors"
	"net/http"
	"strconv"

	"github.com/decogen/decogen/examples/shop/checkout"
	"github.com/decogen/decogen/examples/shop/store"
)

func newAPI(products store.ProductStore, orders checkout.OrderService) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /products", func(w http.ResponseWriter, r *http.Request) {
		list, err := products.List(r.Context(), 20)
		respond(w, list, err)
	})
	mux.HandleFunc("DELETE /products/{id}", func(w http.ResponseWriter, r *http.Request) {
		id, err := strconv.ParseInt(r.PathValue("id"), 10, 64)
		if err != nil {
			http.NotFound(w, r)
			return
		}
		respond(w, "deleted", products.Delete(r.Context(), id))
	})
	mux.HandleFunc("POST /orders", func(w http.ResponseWriter, r *http.Request) {
		var productIDs []int64
		if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, 1<<16)).Decode(&productIDs); err != nil {
			http.Error(w, "send a list of product IDs", http.StatusBadRequest)
			return
		}
		order, err := orders.Place(r.Context(), userOf(r.Context()).ID, productIDs)
		respond(w, order, err)
	})
	mux.HandleFunc("GET /orders/count", func(w http.ResponseWriter, r *http.Request) {
		count, err := orders.CountOrders(r.Context(), userOf(r.Context()).ID)
		respond(w, count, err)
	})
	return mux
}

func respond(w http.ResponseWriter, value any, err error) {
	status := http.StatusInternalServerError
	switch {
	case err == nil:
		_ = json.NewEncoder(w).Encode(value) // the client has gone
		return
	case isForbidden(err):
		status = http.StatusForbidden
	case errors.Is(err, store.ErrNotFound):
		status = http.StatusNotFound
	}
	http.Error(w, http.StatusText(status), status)
}
