package decogen

import "github.com/decogen/decogen/support/follow"

func In(v, layer any) bool                               { return follow.In(v, layer) }
func Own[T any](v T, layer any) T                        { return follow.Own(v, layer) }
func OwnAll[S ~[]T, T any](items S, layer any) S         { return follow.OwnAll(items, layer) }
func FollowAll[S ~[]T, T any](items S, each func(T) T) S { return follow.All(items, each) }

func FollowValues[M ~map[K]T, K comparable, T any](items M, each func(T) T) M {
	return follow.Values(items, each)
}

func Below[M comparable, T any](layer any, maker M, next T) any {
	return follow.Below(layer, maker, next)
}
