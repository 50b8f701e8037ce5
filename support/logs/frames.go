package logs

import (
	"path"
	"reflect"
	"runtime"
	"strings"
)

// caller finds the code that called into the stack of decorators.
func caller() uintptr {
	var pcs [48]uintptr
	for _, pc := range pcs[:runtime.Callers(3, pcs[:])] {
		if !isDecorators(functionAt(pc)) {
			return pc
		}
	}
	return 0
}

func functionAt(pc uintptr) string {
	frame, _ := runtime.CallersFrames([]uintptr{pc}).Next()
	return frame.Function
}

// isDecorators reports whether a function is generated, or is of the support code.
func isDecorators(function string) bool {
	root := path.Dir(reflect.TypeFor[Log]().PkgPath())
	isSupport := strings.HasPrefix(function, root+".") || strings.HasPrefix(function, root+"/")
	return isSupport || strings.Contains(function, "/decocache.") || isGenerated(function)
}

func isGenerated(function string) bool { return strings.Contains(function, ".(*decogen") }
