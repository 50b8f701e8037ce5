package decogen

import "github.com/decogen/decogen/support/follow"

// This file is for --follow. In each function, layer is the value that one decorator shares with
// all the values that it has followed.

// In reports whether v is inside that decorator already, so that it is not put around v twice.
func In(v, layer any) bool { return follow.In(v, layer) }

// Own takes off v what the decorator put around it when it followed v. An argument that the
// caller passes back then reaches the implementation as the value that it handed out.
func Own[T any](v T, layer any) T { return follow.Own(v, layer) }

// OwnAll is Own for each of items. It copies the slice only if an item changes.
func OwnAll[S ~[]T, T any](items S, layer any) S { return follow.OwnAll(items, layer) }

// FollowAll returns a copy of items in which each item is replaced by what each returns for it.
func FollowAll[S ~[]T, T any](items S, each func(T) T) S { return follow.All(items, each) }

// FollowValues is FollowAll for the values of a map.
func FollowValues[M ~map[K]T, K comparable, T any](items M, each func(T) T) M {
	return follow.Values(items, each)
}
