package roles

import (
	"go/types"
	"path"
	"strings"
	"sync"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// A row says what some methods of a library's types are. It holds for whatever embeds
// them. A method that is written with its signature is the same wherever it stands.
type row struct {
	pkg, types string // the path has no major version; types are apart by spaces
	is         trait
	methods    string // apart by semicolons
}

const (
	grpc = "google.golang.org/grpc"
	pgx  = "github.com/jackc/pgx"

	grpcStreams = "ClientStream ServerStream ServerStreamingClient ServerStreamingServer ClientStreamingClient ClientStreamingServer BidiStreamingClient BidiStreamingServer"
)

// To add a library, add its rows. A raw SQL query is a write, since it may be.
var library = []row{
	{"io", "Reader ByteReader RuneReader", receive, "Read([]byte) (int, error); ReadByte() (byte, error); ReadRune() (rune, int, error)"},
	{"io", "Writer ByteWriter StringWriter", put, "Write([]byte) (int, error); WriteByte(byte) error; WriteString(string) (int, error)"},
	{"io", "Seeker ByteScanner RuneScanner", move, "Seek(int64, int) (int64, error); UnreadByte() error; UnreadRune() error"},
	{"io", "ReaderAt", readAt, "ReadAt([]byte, int64) (int, error)"},
	{"io", "WriterAt", writeAt, "WriteAt([]byte, int64) (int, error)"},
	{"io", "WriterTo", copyOut, "WriteTo(io.Writer) (int64, error)"},
	{"io", "ReaderFrom", send, "ReadFrom(io.Reader) (int64, error)"},
	{"io", "Closer", closing, "Close() error"},
	{"io/fs", "FS StatFS ReadFileFS ReadDirFS ReadLinkFS GlobFS SubFS File DirEntry", read,
		"Open(string) (fs.File, error); Stat; Lstat; ReadFile; ReadLink; Glob; Sub; Info; ReadDir(string) ([]fs.DirEntry, error)"},
	{"io/fs", "ReadDirFile", receive, "ReadDir(int) ([]fs.DirEntry, error)"},
	{"context", "Context", report, "Err() error"},
	{"context", "Context", read, "Deadline; Done; Value"},
	{"sync", "Locker Mutex RWMutex", acquire, "Lock; RLock"},
	{"sync", "Locker Mutex RWMutex", release, "Unlock; RUnlock"},
	{"hash", "Hash Hash32 Hash64 XOF", local, "Sum; Sum32; Sum64; Reset; Size; BlockSize"},
	{"encoding/xml", "TokenReader Decoder", receive, "Token() (xml.Token, error)"},
	{"encoding/json", "Decoder", receive, "Token() (json.Token, error); Decode"},

	{"net", "Conn PacketConn Listener", local, "LocalAddr; RemoteAddr; Addr; SetDeadline(time.Time) error; SetReadDeadline(time.Time) error; SetWriteDeadline(time.Time) error"},
	{"net", "PacketConn Listener", receive, "ReadFrom([]byte) (int, net.Addr, error); Accept() (net.Conn, error)"},
	{"net", "PacketConn", put, "WriteTo([]byte, net.Addr) (int, error)"},
	{"net/http", "RoundTripper Client", write, "RoundTrip(*http.Request) (*http.Response, error); Do(*http.Request) (*http.Response, error); Post; PostForm"},
	{"net/http", "Client FileSystem File", read, "Get; Head; Open(string) (http.File, error); Stat"},
	{"net/http", "ResponseWriter", local, "Header"},
	{"net/http", "ResponseWriter", move, "WriteHeader"},
	{"net/http", "Hijacker", finish, "Hijack"},
	{"net/rpc", "ClientCodec ServerCodec", receive, "ReadRequestHeader; ReadRequestBody; ReadResponseHeader; ReadResponseBody"},
	{"net/rpc", "ClientCodec ServerCodec", put, "WriteRequest; WriteResponse"},

	{"database/sql", "DB Conn", begin, "Begin() (*sql.Tx, error); BeginTx(context.Context, *sql.TxOptions) (*sql.Tx, error)"},
	{"database/sql", "DB Conn Tx Stmt", write, "Exec; Query; QueryRow; ExecContext(context.Context, string, ...any) (sql.Result, error); " +
		"QueryContext(context.Context, string, ...any) (*sql.Rows, error); QueryRowContext(context.Context, string, ...any) *sql.Row"},
	{"database/sql", "DB Conn Tx Result", read, "Ping; PingContext; Prepare; PrepareContext(context.Context, string) (*sql.Stmt, error); Conn; Stats; Driver; LastInsertId; RowsAffected"},
	{"database/sql", "Rows", receive, "Next"},
	{"database/sql", "Rows", page, "NextResultSet() bool"},
	{"database/sql", "Rows Row", peek, "Scan(...any) error"},
	{"database/sql", "Rows", local, "Columns; ColumnTypes"},
	{"database/sql/driver", "Conn ConnBeginTx", begin, "Begin() (driver.Tx, error); BeginTx(context.Context, driver.TxOptions) (driver.Tx, error)"},
	{"database/sql/driver", "Tx", commit, "Commit() error"},
	{"database/sql/driver", "Tx", rollback, "Rollback() error"},
	{"database/sql/driver", "Execer ExecerContext Queryer QueryerContext Stmt StmtExecContext StmtQueryContext", write, "Exec; ExecContext; Query; QueryContext"},
	{"database/sql/driver", "Driver DriverContext Connector Conn ConnPrepareContext Pinger Result Valuer ValueConverter", read,
		"Open; OpenConnector; Connect; Driver; Prepare; PrepareContext; Ping; LastInsertId; RowsAffected; Value; ConvertValue"},
	{"database/sql/driver", "SessionResetter", idempotent, "ResetSession"},
	{"database/sql/driver", "Stmt Rows RowsNextResultSet Validator NamedValueChecker", local, "NumInput; Columns; HasNextResultSet; IsValid; CheckNamedValue"},
	{"database/sql/driver", "Rows", receive, "Next([]driver.Value) error"},
	{"database/sql/driver", "RowsNextResultSet", page, "NextResultSet() error"},

	{grpc, grpcStreams, receive, "Recv; RecvMsg(any) error"},
	{grpc, grpcStreams, send, "Send; SendMsg(any) error"},
	{grpc, grpcStreams, announce, "SendHeader(metadata.MD) error"},
	{grpc, grpcStreams, halfClose, "CloseSend() error"},
	{grpc, grpcStreams, conclude, "CloseAndRecv"},
	{grpc, grpcStreams, finish, "SendAndClose"},
	{grpc, grpcStreams, local, "Context; Header() (metadata.MD, error); Trailer() metadata.MD; SetHeader(metadata.MD) error; SetTrailer(metadata.MD)"},
	{grpc, "ClientConnInterface ClientConn", write, "Invoke; NewStream"},

	{pgx, "Conn Tx", begin, "Begin(context.Context) (pgx.Tx, error); BeginTx(context.Context, pgx.TxOptions) (pgx.Tx, error)"},
	{pgx, "Tx", commit, "Commit(context.Context) error"},
	{pgx, "Tx", rollback, "Rollback(context.Context) error"},
	{pgx, "Conn Tx", write, "Exec(context.Context, string, ...any) (pgconn.CommandTag, error); Query(context.Context, string, ...any) (pgx.Rows, error); " +
		"QueryRow(context.Context, string, ...any) pgx.Row; SendBatch(context.Context, *pgx.Batch) pgx.BatchResults; CopyFrom"},
	{pgx, "Conn Tx", idempotent, "Prepare"},
	{pgx, "Rows", receive, "Next"},
	{pgx, "Rows Row CollectableRow", peek, "Scan; Values"},
	{pgx, "Tx Rows CollectableRow", local, "Conn; LargeObjects; CommandTag; FieldDescriptions; RawValues"},
	{pgx, "BatchResults", receive, "Exec; Query; QueryRow"},
}

// index holds the rows by "pkg.Type.Method", and by signature.
var index = sync.OnceValue(func() map[string]trait {
	traits := map[string]trait{}
	for _, row := range library {
		for method := range strings.SplitSeq(row.methods, ";") {
			method = strings.TrimSpace(method)
			name, _, signed := strings.Cut(method, "(")
			if signed {
				traits[method] = row.is
			}
			for owner := range strings.FieldsSeq(row.types) {
				traits[row.pkg+"."+owner+"."+name] = row.is
			}
		}
	}
	return traits
})

// withoutMajorVersion converts github.com/jackc/pgx/v5.Conn to github.com/jackc/pgx.Conn.
func withoutMajorVersion(typeName string) string {
	parent, last := path.Split(typeName)
	folder, name, _ := strings.Cut(last, ".")
	number, ok := strings.CutPrefix(folder, "v")
	if !ok || parent == "" || number == "" || strings.Trim(number, "0123456789") != "" {
		return typeName
	}
	return strings.TrimSuffix(parent, "/") + "." + name
}

// known returns what the table says of m, or none.
func known(m *method) trait {
	if m.Go == nil {
		return none
	}
	if owner := m.Go.Origin().Signature().Recv(); owner != nil {
		if is, ok := index()[withoutMajorVersion(shape.Name(shape.Pointee(owner.Type())))+"."+m.Name]; ok {
			return is
		}
	}
	return index()[spellSignature(m.Method)]
}

// spellSignature writes m as the table does.
func spellSignature(m *model.Method) string {
	results := spell(m.Results)
	if len(m.Results) > 1 {
		results = "(" + results + ")"
	}
	return strings.TrimSpace(m.Name + "(" + spell(m.Params) + ") " + results)
}

var spelling = strings.NewReplacer("interface{}", "any", "uint8", "byte", "int32", "rune")

// spell writes types as the table does.
func spell(vars []*model.Var) string {
	list := make([]string, len(vars))
	for i, v := range vars {
		if list[i] = types.TypeString(types.Unalias(v.Go), (*types.Package).Name); v.Variadic {
			list[i] = "..." + list[i][len("[]"):]
		}
	}
	return spelling.Replace(strings.Join(list, ", "))
}
