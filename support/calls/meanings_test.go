//go:build !plan9

package calls

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"os"
	"syscall"
	"testing"
)

type sqlState string

func (s sqlState) Error() string    { return "SQLSTATE " + string(s) }
func (s sqlState) SQLState() string { return string(s) }

// grpcError and grpcStatus have the shapes of gRPC's own types.
type (
	grpcCode   uint32
	grpcError  grpcCode
	grpcStatus struct{ code grpcCode }
)

func (e grpcError) Error() string           { return fmt.Sprint("gRPC code ", uint32(e)) }
func (e grpcError) GRPCStatus() *grpcStatus { return &grpcStatus{grpcCode(e)} }
func (s *grpcStatus) Code() grpcCode        { return s.code }

// MySQLError has the shape of go-sql-driver's.
type MySQLError struct{ Number uint16 }

func (e *MySQLError) Error() string { return fmt.Sprint("Error ", e.Number) }

type statusCode int

func (s statusCode) Error() string   { return fmt.Sprint("status ", int(s)) }
func (s statusCode) StatusCode() int { return int(s) }

type httpStatusCode int

func (s httpStatusCode) Error() string       { return fmt.Sprint("HTTP status ", int(s)) }
func (s httpStatusCode) HTTPStatusCode() int { return int(s) }

func fromSocket(errno syscall.Errno) error {
	return &net.OpError{Op: "read", Net: "tcp", Err: os.NewSyscallError("read", errno)}
}

func TestWhatAnErrorSays(t *testing.T) {
	type answers struct{ transient, unknown, conflict, rolledBack bool }
	for want, errs := range map[answers][]error{
		{transient: true, unknown: true}: {
			context.DeadlineExceeded, os.ErrDeadlineExceeded, &net.DNSError{IsTimeout: true}, io.ErrUnexpectedEOF, driver.ErrBadConn,
			fromSocket(syscall.ECONNRESET), fromSocket(syscall.EPIPE), fromSocket(syscall.ECONNABORTED), fromSocket(10053), fromSocket(10054),
			sqlState("08006"), sqlState("08P01"), sqlState("57P01"), grpcError(4), grpcError(14), statusCode(502), httpStatusCode(504),
			list{sqlState("08006")}, list{fromSocket(syscall.EPIPE)}, list{context.DeadlineExceeded},
			errors.Join(sqlState("40001"), context.Canceled), RefusedAfter(errors.New("open"), statusCode(504)),
		},
		{transient: true}: {
			fromSocket(syscall.ECONNREFUSED), fromSocket(10061), sqlState("53300"), grpcError(8),
			statusCode(429), httpStatusCode(503),
		},
		{transient: true, conflict: true, rolledBack: true}: {sqlState("40001"), sqlState("40P01")},
		{transient: true, conflict: true}:                   {grpcError(10)},
		{conflict: true, rolledBack: true}:                  {&MySQLError{Number: 1213}},
		{unknown: true}: {
			context.Canceled, &url.Error{Err: context.Canceled}, grpcError(1), io.EOF, net.ErrClosed, sqlState("40003"),
			errors.New("invalid connection"),
		},
		{}: {
			sql.ErrNoRows, errors.New("connection refused"), &net.DNSError{IsNotFound: true}, syscall.ENOENT, sqlState(""), sqlState("0"),
			sqlState("23505"), sqlState("40002"), grpcError(5), grpcError(13), statusCode(404), httpStatusCode(500), &MySQLError{Number: 1062},
		},
	} {
		for _, plain := range errs {
			for _, err := range []error{plain, fmt.Errorf("get: %w", plain), errors.Join(statusCode(400), sqlState("23505"), plain)} {
				if got := (answers{IsTransient(err), IsUnknownOutcome(err), IsConflict(err), IsRolledBack(err)}); got != want {
					t.Errorf("%q: got %+v, want %+v", err, got, want)
				}
			}
		}
	}
	if IsTransient(nil) || IsUnknownOutcome(nil) || IsRolledBack(nil) {
		t.Error("nil says something")
	}
}
