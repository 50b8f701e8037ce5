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

func anyFunction(string) bool { return true }

// isWithinLogOfSameMethod reports whether the generated method that is running was called by another
// instance of itself, with only functions between the two that mayBeBetween accepts. That is how two
// logs know of each other if no context can tell them, or if they wrap a function, which cannot be
// asked what it wraps.
func isWithinLogOfSameMethod(mayBeBetween func(function string) bool) bool {
	var pcs [128]uintptr
	frames := runtime.CallersFrames(pcs[:runtime.Callers(2, pcs[:])])
	own := ""
	for more := true; more; {
		var frame runtime.Frame
		switch frame, more = frames.Next(); {
		case !mayBeBetween(frame.Function):
			return false
		case frame.Function == own:
			return true
		case own == "" && isGenerated(frame.Function):
			own = frame.Function
		}
	}
	return false
}
