package recipes

import (
	"strings"
	"testing"

	"github.com/decogen/decogen/examples/internal/demo"
	"github.com/decogen/decogen/support/deco"
)

type atlas struct{}

func (atlas) Locate(int) (Point, error) { return Point{}, nil }

func TestForRequest(t *testing.T) {
	var out strings.Builder
	_, _ = ForRequest(atlas{}, demo.Logger(&out), "f3a9").Locate(7)
	if !strings.HasPrefix(out.String(), "level=INFO msg=Geocoder.Locate request=f3a9 args.placeID=7") {
		t.Error(out.String())
	}
}

func TestOnlyAMethodWithAContextIsCollected(t *testing.T) {
	logger := demo.Logger(t.Output())
	geocoder := GeocoderWithLog{Logger: logger}.Wrap(atlas{})
	locator := LocatorWithLog{Logger: logger}.Wrap(WithContext{geocoder})

	ctx, calls := deco.Collect(t.Context())
	_, _ = locator.Locate(ctx, 7)
	if calls.Count("Locator.Locate") != 1 || calls.Count("Geocoder.Locate") != 0 {
		t.Errorf("collected:\n%s", calls)
	}
}
