package calls

import (
	"context"
	"database/sql/driver"
	"io"
	"reflect"
	"runtime"
	"strings"
)

// This file holds what an error says about itself. It knows a library's errors by their methods
// or their texts, so that no driver, gRPC, net or net/http is linked for it.

// IsUnknownOutcome reports whether err leaves it open whether the server carries the call out:
// the call has ended by a deadline, a cancellation or a broken connection.
func IsUnknownOutcome(err error) bool { return says(err, unknownOutcome) }

// IsConflict reports whether err says that the call has lost to a concurrent one, and nothing in
// err leaves the outcome open.
func IsConflict(err error) bool { return says(err, conflict) && !IsUnknownOutcome(err) }

// IsRolledBack is IsConflict for an error that also says that the transaction was rolled back.
func IsRolledBack(err error) bool { return says(err, rolledBack) && !IsUnknownOutcome(err) }

// IsTransient reports whether err says that a later try may succeed.
func IsTransient(err error) bool { return says(err, transient) }

// A meaning is a set of things that an error says.
type meaning uint8

const (
	transient meaning = 1 << iota
	unknownOutcome
	conflict
	rolledBack

	timedOut = transient | unknownOutcome
	broken   = transient | unknownOutcome // the connection, perhaps after the request was sent
	undone   = conflict | rolledBack
)

// The tables follow. The rows that are transient are the documented contract of deco.Transient.
// To take an outcome for unknown is the safe mistake, so a row may say that in case of doubt.

var sentinels = [...]struct {
	err error
	meaning
}{
	{context.DeadlineExceeded, timedOut},
	{context.Canceled, unknownOutcome},
	{io.ErrUnexpectedEOF, broken},
	{driver.ErrBadConn, broken}, // it should mean that nothing was sent, but lib/pq also returns it for a lost COMMIT
	{io.EOF, unknownOutcome},    // the peer has hung up in place of an answer, as net/http and go-redis report it
	{io.ErrClosedPipe, unknownOutcome},
}

// sentinelTexts is for the sentinels of packages that are not imported.
var sentinelTexts = map[string]meaning{
	"use of closed network connection": unknownOutcome, // net.ErrClosed
	"http2: client connection lost":    unknownOutcome,
	"invalid connection":               unknownOutcome, // mysql.ErrInvalidConn
	"conn closed":                      unknownOutcome, // pgconn.ErrConnClosed
	"redis: transaction failed":        undone,         // redis.TxFailedErr: a watched key has changed
}

// sqlStates has codes, and classes, which are the first two characters of a code.
var sqlStates = map[string]meaning{
	"08":    broken,             // connection_exception
	"40001": transient | undone, // serialization_failure
	"40003": unknownOutcome,     // statement_completion_unknown
	"40P01": transient | undone, // deadlock_detected
	"53300": transient,          // too_many_connections
	"57P01": broken,             // admin_shutdown
	"57P02": unknownOutcome,     // crash_shutdown
}

// mysqlNumbers is for a *mysql.MySQLError, which has no SQLState method.
var mysqlNumbers = map[uint64]meaning{
	1213: undone, // ER_LOCK_DEADLOCK, whose SQLSTATE is 40001
}

var grpcCodes = map[uint64]meaning{
	1:  unknownOutcome,       // Canceled
	4:  timedOut,             // DeadlineExceeded
	8:  transient,            // ResourceExhausted
	10: transient | conflict, // Aborted
	14: broken,               // Unavailable
}

var httpStatuses = map[int]meaning{
	429: transient, // Too Many Requests
	502: broken,    // Bad Gateway
	503: transient, // Service Unavailable
	504: timedOut,  // Gateway Timeout
}

// errnoTexts goes by text, because the numbers differ between systems and Plan 9 lacks the constants.
var errnoTexts = map[string]meaning{
	"connection refused":                  transient, // ECONNREFUSED: nothing was sent
	"connection reset by peer":            broken,    // ECONNRESET
	"network dropped connection on reset": broken,    // ENETRESET
	"software caused connection abort":    broken,    // ECONNABORTED
	"connection aborted":                  broken,    // ECONNABORTED in WebAssembly
	"broken pipe":                         broken,    // EPIPE
}

// windowsErrnos goes by number, because Windows translates the texts.
var windowsErrnos = map[uint64]meaning{
	64:    broken,    // ERROR_NETNAME_DELETED
	109:   broken,    // ERROR_BROKEN_PIPE
	1225:  transient, // ERROR_CONNECTION_REFUSED
	1236:  broken,    // ERROR_CONNECTION_ABORTED
	10052: broken,    // WSAENETRESET
	10053: broken,    // WSAECONNABORTED
	10054: broken,    // WSAECONNRESET
	10060: timedOut,  // WSAETIMEDOUT
	10061: transient, // WSAECONNREFUSED
}

// lookups find one error in the tables, without what it wraps.
var lookups = [...]func(error) meaning{bySentinel, byText, byTimeout, bySQLState, byMySQLNumber, byGRPCCode, byHTTPStatus, byErrno, byMark}

// says reports whether any error in the tree of err has the wanted meaning.
func says(err error, wanted meaning) bool {
	return FindError(err, func(e error) bool {
		if isNilPointer(e) {
			return false
		}
		if also, ok := e.(*AlsoError); ok { //nolint:errorlint // one error at a time
			return says(also.other, wanted)
		}
		for _, lookup := range lookups {
			if tryMatch(func(e error) bool { return lookup(e)&wanted != 0 }, e) {
				return true
			}
		}
		return false
	}) != nil
}

func bySentinel(err error) (all meaning) {
	for _, row := range sentinels {
		if err == row.err || claims(err, row.err) { //nolint:errorlint // one error at a time
			all |= row.meaning
		}
	}
	return all
}

// byText asks only the types of those sentinels, since another error's text may be costly to make.
func byText(err error) meaning {
	switch reflect.TypeOf(err).String() {
	case "*errors.errorString", "poll.errNetClosing", "proto.RedisError":
		return sentinelTexts[err.Error()]
	}
	return 0
}

func byTimeout(err error) meaning {
	if e, ok := convert[interface{ Timeout() bool }](err); ok && e.Timeout() {
		return timedOut
	}
	return 0
}

func bySQLState(err error) meaning {
	e, ok := convert[interface{ SQLState() string }](err)
	if !ok {
		return 0
	}
	code := e.SQLState()
	return sqlStates[code] | sqlStates[code[:min(2, len(code))]]
}

func byMySQLNumber(err error) meaning {
	if v := reflect.ValueOf(err); v.Kind() == reflect.Pointer && v.Type().Elem().Name() == "MySQLError" {
		return mysqlNumbers[v.Elem().FieldByName("Number").Uint()]
	}
	return 0
}

// byGRPCCode calls err.GRPCStatus().Code(), whose types only gRPC can name.
func byGRPCCode(err error) meaning {
	status := ResultOf(reflect.ValueOf(err).MethodByName("GRPCStatus"))
	if !status.IsValid() {
		return 0
	}
	if code := ResultOf(status.MethodByName("Code")); code.CanUint() {
		return grpcCodes[code.Uint()]
	}
	return 0
}

// ResultOf calls method, if there is one and it only returns a value. Otherwise it returns the zero Value.
func ResultOf(method reflect.Value) reflect.Value {
	if !method.IsValid() || method.Type().NumIn() != 0 || method.Type().NumOut() != 1 {
		return reflect.Value{}
	}
	return method.Call(nil)[0]
}

func byHTTPStatus(err error) (all meaning) {
	if e, ok := convert[interface{ StatusCode() int }](err); ok {
		all = httpStatuses[e.StatusCode()]
	}
	if e, ok := convert[interface{ HTTPStatusCode() int }](err); ok {
		all |= httpStatuses[e.HTTPStatusCode()]
	}
	return all
}

// errno is what syscall.Errno has in common with the ErrorString that Plan 9 has in its place.
type errno interface {
	error
	Is(error) bool
	Temporary() bool
}

func byErrno(err error) meaning {
	e, ok := convert[errno](err)
	if !ok || reflect.TypeOf(e).PkgPath() != "syscall" {
		return 0
	}
	// Other systems have their own uses for the low numbers, and none for the high ones.
	if number := reflect.ValueOf(e); number.CanUint() && (runtime.GOOS == "windows" || number.Uint() > 1000) {
		if known := windowsErrnos[number.Uint()]; known != 0 {
			return known
		}
	}
	return errnoTexts[strings.ToLower(e.Error())]
}

func byMark(err error) meaning {
	if isWaitMark(err) {
		return transient
	}
	return 0
}
