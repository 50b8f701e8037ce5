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

// isCalledByLogOfSameMethod reports whether the generated method that is running was called by
// another instance of itself, with only decorators between the two. A function cannot be asked
// what it wraps, so this is how two logs around one know of each other.
func isCalledByLogOfSameMethod() bool {
	var pcs [48]uintptr
	frames := runtime.CallersFrames(pcs[:runtime.Callers(2, pcs[:])])
	own := ""
	for more := true; more; {
		var frame runtime.Frame
		switch frame, more = frames.Next(); {
		case !isDecorators(frame.Function):
			return false
		case frame.Function == own:
			return true
		case own == "" && isGenerated(frame.Function):
			own = frame.Function
		}
	}
	return false
}
