package describe

import (
	"slices"

	"github.com/decogen/decogen/generator/model"
)

// spellParts sets the Type of each part that generated code reads, so that a function can take it.
// A part whose type the output cannot name gets none, and is read where it stands.
func (d *Describer) spellParts() {
	for _, t := range append([]*model.Target{d.target}, d.target.Followed...) {
		for _, m := range t.Methods {
			for _, v := range slices.Concat(m.Params, m.Results) {
				d.spellPart(v.Shown)
				d.spellPart(v.Hidden)
				d.spellPart(v.Filled)
			}
		}
	}
}

func (d *Describer) spellPart(p *model.Part) {
	if p == nil {
		return
	}
	p.Value.Type = ""
	if isPassed := p.As == model.AsGroup || len(p.Needs) > 0; isPassed {
		if code, err := d.speller.spell(p.Value.Go); err == nil {
			p.Value.Type = code
		}
	}
	for _, field := range p.Fields {
		d.spellPart(field)
	}
}
