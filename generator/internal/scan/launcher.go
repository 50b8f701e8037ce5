package scan

import (
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// A Launcher is the words of a directive that start the program, such as
// "go tool decogen". Its variables are not expanded, so it holds nothing that is
// true only of this machine.
type Launcher []string

// valueFlags are the flags of "go run" and "go tool" that take the next word.
var valueFlags = strings.Fields(`C p asmflags buildmode compiler covermode coverpkg exec gccgoflags gcflags
	installsuffix ldflags mod modfile overlay pgo pkgdir tags toolexec`)

// fileFlags are those of valueFlags whose value is a path.
var fileFlags = strings.Fields("modfile overlay pkgdir")

// envPrefix reads the start of a command such as "env GOOS=linux decogen". It returns the
// variables, and the index of the word that starts the rest, which is 0 for any other command.
func envPrefix(words []string) (env []string, start int) {
	if programName(words[0]) != "env" {
		return nil, 0
	}
	for i := 1; i < len(words); i++ {
		switch word := words[i]; {
		case word == "-u" && i+1 < len(words):
			i++
			env = append(env, words[i]+"=")
		case strings.HasPrefix(word, "-"): // its effect is not known
			return nil, 0
		case strings.Contains(word, "="):
			env = append(env, word)
		default:
			return env, i
		}
	}
	return nil, 0
}

// programIndex returns the index of the word that names the program: 0, or the first
// that is not a flag after "go run" or "go tool".
func programIndex(words []string) int {
	throughGo := len(words) > 2 && programName(words[0]) == "go" && (words[1] == "run" || words[1] == "tool")
	if !throughGo {
		return 0
	}
	i, last := 2, len(words)-1
	for ; i < last && strings.HasPrefix(words[i], "-"); i++ {
		if slices.Contains(valueFlags, strings.TrimLeft(words[i], "-")) && i+1 < last {
			i++
		}
	}
	return i
}

// programName returns the name of a program that is given by its file or its package.
func programName(word string) string {
	name, _, _ := strings.Cut(path.Base(strings.ReplaceAll(word, `\`, "/")), "@")
	return strings.TrimSuffix(name, ".exe")
}

// Moved returns the launcher that starts, in the folder to, the same program as l does in
// the folder from. Only its relative paths change, as in "go run ../cmd/decogen".
func (l Launcher) Moved(from, to string) Launcher {
	back, err := filepath.Rel(to, from)
	if err != nil || back == "." {
		return l
	}
	moved, program := slices.Clone(l), len(l)-1
	for i, word := range l {
		flag, value, hasValue := strings.Cut(word, "=")
		switch {
		case i == 0 && strings.ContainsAny(word, `/\`): // a file; a bare name is looked up on PATH
			moved[i] = movePath(word, back)
		case i == program && (strings.HasPrefix(word, ".") || strings.HasPrefix(word, "$")): // a folder, not an import path
			moved[i] = movePath(word, back)
		case hasValue && isFileFlag(flag):
			moved[i] = flag + "=" + movePath(value, back)
		case i > 0 && isFileFlag(l[i-1]):
			moved[i] = movePath(word, back)
		}
	}
	return moved
}

func isFileFlag(word string) bool {
	return strings.HasPrefix(word, "-") && slices.Contains(fileFlags, strings.TrimLeft(word, "-"))
}

// movePath puts back, the way to the folder that file starts at, in front of it.
func movePath(file, back string) string {
	for _, here := range []string{"$PWD/", "${PWD}/"} {
		file = strings.TrimPrefix(file, here)
	}
	if filepath.IsAbs(file) || strings.HasPrefix(file, "$") {
		return file
	}
	moved := path.Join(filepath.ToSlash(back), strings.ReplaceAll(file, `\`, "/"))
	if strings.HasPrefix(moved, "../") {
		return moved
	}
	return "./" + moved
}
