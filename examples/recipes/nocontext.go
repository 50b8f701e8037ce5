package recipes

import (
	"context"
	"log/slog"
)

//go:generate go tool decogen --with log
type Geocoder interface {
	Locate(placeID int) (Point, error)
}

type Point struct{ Lat, Lon float64 }

// ForRequest returns a Geocoder whose records have the ID of one request.
func ForRequest(geocoder Geocoder, logger *slog.Logger, requestID string) Geocoder {
	return GeocoderWithLog{Logger: logger.With("request", requestID)}.Wrap(geocoder)
}

//go:generate go tool decogen --with log
type Locator interface {
	Locate(ctx context.Context, placeID int) (Point, error)
}

// WithContext makes a Locator of a Geocoder.
type WithContext struct{ Geocoder Geocoder }

func (w WithContext) Locate(_ context.Context, placeID int) (Point, error) {
	return w.Geocoder.Locate(placeID)
}
