package pages

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/study"
)

func quoted(name string) string { return "“" + name + "”" }

func describe(f study.Factorial, factor string) string {
	return cmp.Or(f.Descriptions[factor], quoted(factor))
}

// spelledOut says what a variant of a factorial lacks. It returns "" for any other.
func spelledOut(f study.Factorial, variant string) string {
	off := slices.Index(f.Variants, variant)
	if off <= 0 {
		return ""
	}
	var lacks []string
	for i, factor := range f.Factors {
		if off>>i&1 == 1 {
			lacks = append(lacks, describe(f, factor))
		}
	}
	return quoted(f.Name) + " without " + strings.Join(lacks, ", and without ")
}

// inWords names a variant. One of a factorial goes by what it lacks, if the study has described that.
func (a *analysis) inWords(variant string) string {
	for _, f := range a.study.Factorials {
		if meaning := spelledOut(f, variant); meaning != "" && f.Descriptions != nil {
			return meaning
		}
	}
	return quoted(variant)
}

// meaningOf explains a name that a design has made up. It returns "" for one that the user chose.
func (a *analysis) meaningOf(v study.Variant) string {
	for _, f := range a.study.Factorials {
		if meaning := spelledOut(f, v.Name); meaning != "" {
			return meaning
		}
	}
	if part, ok := strings.CutPrefix(v.Name, v.Base+" -"); ok {
		for key, value := range settingsOf(v) {
			if strings.HasSuffix(key, "."+part+".enabled") && value == "false" {
				return quoted(v.Base) + " without " + quoted(part)
			}
		}
	}
	return ""
}

func (a *analysis) namesTable() *table {
	t := &table{Name: "names", Title: "Names of variants", Columns: []string{"Variant", "Description"}, Note: "A minus in a name marks what is switched off."}
	for _, v := range a.study.Variants {
		if meaning := a.meaningOf(v); meaning != "" {
			t.add(text(v.Name), text(meaning))
		}
	}
	return t
}

// about says what a contrast is of.
func (c *contrast) about() string {
	if c.factors == 0 {
		return quoted(c.subject) + " against " + quoted(c.against)
	}
	return fmt.Sprintf("%s, in %s", c.described, quoted(c.against))
}

// subjectCell gives a reader the words, and a script the short name.
func (c *contrast) subjectCell() cell {
	switch {
	case c.factors > 1:
		return cell{Text: "interaction: " + c.subject, full: c.subject}
	case c.factors == 1 && c.described != quoted(c.subject):
		return cell{Text: c.described + " (" + c.subject + ")", full: c.subject}
	}
	return text(c.subject)
}
