/*
Package deco is what a program uses to put generated decorators to work: one stack of options for
all of its interfaces, hooks that see each whole call, and the calls of one request.

A decorator implements one of your interfaces by calling another implementation, and does one job
around each call, such as logging it. decogen writes them. One directive covers a package, and
with it any matching interface that is added later:

	//go:generate go tool decogen --type *Store --with log,hooks,retry,timeout

# Stacks

A [Layer] holds the options of one decorator, and a [Stack] lists layers, the outermost first.
Say it once, in main:

	stack := deco.Stack{
		deco.Log{Logger: logger, Slow: time.Second, ErrorsOnce: true},
		deco.Hooks{Enter: authorize, Exit: audit},
		deco.Retry{Retryable: deco.Transient},
		deco.Timeout{Timeout: 2 * time.Second},
	}

For each interface, such as UserStore, decogen has written a type UserStoreWithStack. Its Wrap
puts the stack around your implementation, and returns a UserStore:

	users := store.UserStoreWithStack(stack).Wrap(userDB)
	orders := store.OrderStoreWithStack(stack).Wrap(orderDB)

Wrap panics if the directive's --with lacks the kind of a layer, so none is ever skipped in
silence. The order matters. Above, a call that authorize refuses is logged, and each attempt of
the retry has a deadline of its own. [CheckOrder] knows the orders that do harm.

Some decorators, such as the cache, depend on the interface, and so have no layer. A stack is
just one more decorator, so the generated Chain function puts those between two stacks:

	users := store.ChainUserStore(userDB,
		store.UserStoreWithStack(observe).Wrap,
		cache.Wrap,
		store.UserStoreWithStack(protect).Wrap,
	)

# Hooks

[Hooks] runs your functions around each call. Enter runs first, and its error refuses the call.
Exit runs last, exactly once, however the call has ended. Both get a [Call], which says which
method it is, whether that only reads, what a log would show of its values, and how it went:

	func audit(ctx context.Context, call deco.Call) {
		if !call.Method.ReadOnly {
			auditLog.InfoContext(ctx, "audit", "user", userOf(ctx), "call", call)
		}
	}

Ask ReadOnly, and do not go by a method's name. It is set only if decogen is sure, so a method
that is added next month is checked and audited unless it plainly only reads. That
includes a Close or a Rollback, whose Role is "end": a check should let those through, or it will
leave a transaction open. A method that has no context gives its hooks context.Background().

# The calls of one request

[Collect] returns a context, and gathers each call that a [Log] layer sees with it:

	ctx, calls := deco.Collect(r.Context())
	next.ServeHTTP(w, r.WithContext(ctx))
	logger.Info("request", "path", r.URL.Path, "calls", calls)

That is one record for the whole request, with the number of calls and errors of each method.
Print calls, for a request that has failed or was slow, and you get them as a tree. A test can ask
[Calls.Count] whether a query was made in a loop.

# Secrets

The values in a record, a Call and a tree are those that the directive selects: by default IDs
and counts. Whatever decogen recognizes as a secret is masked, also where an error quotes it. Only
Call.Err, and the functions that say so, give you the real thing.

# Where this package is

With the setting import-support, which "decogen init" writes, it is support/deco in decogen's
module. Otherwise decogen copies it into yours, as internal/decogen/deco. Decorators can share a
stack only if they use the same one, so a library that offers decorators to other modules should
import it.

The structs of options may gain fields. Name the fields in their literals.
*/
package deco
