module github.com/decogen/decogen

go 1.26.0

require (
	github.com/agnivade/levenshtein v1.2.2
	golang.org/x/mod v0.44.0
	golang.org/x/sync v0.25.0
	golang.org/x/tools v0.54.0
)
