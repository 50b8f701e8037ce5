package main

import "testing"

func TestVersion(t *testing.T) {
	const pseudo = "v0.0.0-20260102030405-0123456789ab"
	for built, want := range map[string]string{
		"v0.5.0":           "v0.5.0",
		"v1.2.3":           "v1.2.3",
		"":                 releaseNumber + " (devel)",
		"0123abc":          releaseNumber + " (0123abc)",
		"v0.5.0+dirty":     releaseNumber + " (v0.5.0+dirty)",
		"v0.4.0-7-g0123ab": releaseNumber + " (v0.4.0-7-g0123ab)",
		pseudo:             releaseNumber + " (" + pseudo + ")",
	} {
		if got := versionOf(built); got != want {
			t.Errorf("built from %q: got %s, want %s", built, got, want)
		}
	}
}
