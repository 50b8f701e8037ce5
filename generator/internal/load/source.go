package load

import (
	"bytes"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/decogen/decogen/generator/internal/skim"
)

// This file reads what the types of a load do not say: the source near a declaration.

// Constants returns about how many constants of its type the package of obj declares.
func (p *Program) Constants(obj *types.TypeName) (count int) {
	for _, s := range p.unitOf(obj).files {
		for _, d := range s.Decls {
			if d.Kind != token.CONST || !bytes.Contains(d.Text(), []byte(obj.Name())) {
				continue
			}
			uses := map[string]int{}
			d.Refs(true, func(ref skim.Ref) { uses[ref.Name]++ })
			if count += uses[obj.Name()]; uses[obj.Name()] > 0 && uses["iota"] > 0 {
				count += len(d.Names) - 1
			}
		}
	}
	return count
}

// MethodSource returns the text of obj's method of that name, or nil.
func (p *Program) MethodSource(obj *types.TypeName, name string) []byte {
	for _, d := range p.unitOf(obj).methods[obj.Name()] {
		if len(d.Names) > 0 && d.Names[0].Text == name {
			return d.Text()
		}
	}
	return nil
}

func (p *Program) unitOf(obj types.Object) *unit {
	if obj.Pkg() == nil || p.units[obj.Pkg().Path()] == nil {
		return &unit{}
	}
	return p.units[obj.Pkg().Path()]
}

// TypeSpec returns the syntax that declares the type obj, or nil.
func (p *Program) TypeSpec(obj types.Object) (found *ast.TypeSpec) {
	if file := p.syntax[p.fset.File(obj.Pos())]; file != nil {
		for node := range ast.Preorder(file) {
			if spec, ok := node.(*ast.TypeSpec); ok && spec.Pos() == obj.Pos() {
				return spec
			}
		}
	}
	return nil
}
