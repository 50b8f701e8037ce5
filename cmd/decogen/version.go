package main

import (
	"runtime/debug"

	"golang.org/x/mod/semver"
)

// releaseNumber is the release that this source is, or is on its way to.
const releaseNumber = "0.5.0"

// release is the tag or commit of an archive, set by the linker.
var release string

// version returns what --version prints.
func version() string { return versionOf(built()) }

// built returns the tag or commit that this program was built from, or "" if Go knows neither.
func built() string {
	if release != "" {
		return release
	}
	info, ok := debug.ReadBuildInfo()
	if !ok || info.Main.Replace != nil || info.Main.Version == "(devel)" { // a required version says nothing of the code that replaces it
		return ""
	}
	return info.Main.Version
}

// versionOf returns the tag of a release as it is. Any other build gets the release's number,
// and then says what it is.
func versionOf(built string) string {
	switch {
	case built == "":
		return releaseNumber + " (devel)"
	case semver.Canonical(built) == built && semver.Prerelease(built) == "":
		return built
	}
	return releaseNumber + " (" + built + ")"
}
