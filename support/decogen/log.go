package decogen

import (
	"log/slog"

	"github.com/decogen/decogen/support/values"
)

// These are the choices for the Renderer of a [LogSetup]. custom is the option Render, or nil.

// RenderAll is for a decorator that shows all values, and the insides of errors and panics.
func RenderAll(custom func(any) (slog.Value, bool)) Scalars { return values.Rendering(custom) }

// RenderNamed is for a decorator that shows only declared values, some of them whole.
func RenderNamed(custom func(any) (slog.Value, bool)) Scalars { return values.RenderingNamed(custom) }
