package main

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"sync/atomic"
	"time"

	"github.com/redis/go-redis/v9"
)

const (
	channel = "cache-evictions"
	// patience is how long Redis may take to answer. A subscription that has been quiet for
	// as long is pinged, so a dead connection is noticed within twice this time.
	patience   = time.Second
	retryPause = 100 * time.Millisecond
)

// A bus carries evictions among the replicas, through Redis pub/sub. Redis delivers a
// message at most once, and only to those who are subscribed at that moment. So most of
// this is about the messages that may have been missed.
type bus struct {
	redis      *redis.Client
	subscribed atomic.Bool
	unsent     atomic.Bool // a message could not be published, and nothing has made up for it
}

func newBus(address string) *bus {
	return &bus{redis: redis.NewClient(&redis.Options{Addr: address, ContextTimeoutEnabled: true})}
}

// publish is the cache's Announce. The write waits for it, so it needs a time limit.
func (b *bus) publish(ctx context.Context, message string) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	if err := b.redis.Publish(ctx, channel, message).Err(); err != nil {
		slog.Warn("an eviction was not published", "error", err)
		b.unsent.Store(true)
	}
}

// isDeaf is the cache's Fresh: a replica that would not hear of a write serves nothing
// from its cache.
func (b *bus) isDeaf(context.Context) bool { return !b.subscribed.Load() }

// listen passes each message to apply, until ctx ends. It applies "", which clears the
// cache, whenever the subscription is lost or made again.
func (b *bus) listen(ctx context.Context, apply func(message string)) {
	for ctx.Err() == nil {
		err := b.subscribe(ctx, apply)
		if b.subscribed.Swap(false) {
			apply("")
			slog.Warn("the subscription was lost", "error", err)
		}
		time.Sleep(retryPause)
	}
}

// subscribe serves one subscription until it is lost. It does not use go-redis's Channel,
// which would reconnect without saying that it has.
func (b *bus) subscribe(ctx context.Context, apply func(message string)) error {
	subscription := b.redis.Subscribe(ctx, channel)
	defer func() { _ = subscription.Close() }()
	for pinged := false; ctx.Err() == nil; {
		received, err := subscription.ReceiveTimeout(ctx, patience)
		if pinged = errors.Is(err, os.ErrDeadlineExceeded) && !pinged; pinged {
			err = subscription.Ping(ctx)
		}
		if err != nil {
			return err
		}
		switch received := received.(type) {
		case *redis.Subscription:
			apply("")
			b.subscribed.Store(true)
		case *redis.Message:
			apply(received.Payload)
		}
		if b.unsent.Swap(false) { // the others cannot know what they have missed
			b.publish(ctx, "")
		}
	}
	return ctx.Err()
}
