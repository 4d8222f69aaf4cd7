package models

import (
	"maps"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// qEntry is an entry of the matrix Q of some products.
type qEntry struct {
	coefficient maxcut.Decimal
	line        int
}

func (f *mpsFile) startProducts(row string) error {
	f.offDiagonal = map[[2]model.Var]qEntry{}
	var known bool
	if f.quadraticRow, known = f.rowOf[row]; !known {
		return f.errorf("there is no row %s for the products under %s", scan.Excerpt(row), f.section)
	}
	return nil
}

// readProduct reads an entry of Q. QCMATRIX stands for xᵀQx, and the others for half of that.
// QUADOBJ and QSECTION list one triangle, so an entry off their diagonal counts twice.
func (f *mpsFile) readProduct(fields []string) error {
	if len(fields) != 3 {
		return f.errorf("an entry of %s is two columns and a number", f.section)
	}
	var pair [2]model.Var
	for i := range pair {
		var known bool
		if pair[i], known = f.columnOf[fields[i]]; !known {
			return f.errorf("there is no column %s under COLUMNS", scan.Excerpt(fields[i]))
		}
	}
	coefficient, err := f.parseNumber(fields[2], f.line)
	if err != nil {
		return err
	}
	if err := f.noteMirror(pair, coefficient); err != nil {
		return err
	}
	isDiagonal := pair[0] == pair[1]
	if f.section == "QMATRIX" || isDiagonal && f.section != "QCMATRIX" {
		coefficient = coefficient.Mul(codec.Half)
	}
	sum := &f.rows[f.quadraticRow].sum
	sum.Products = append(sum.Products, model.Product{First: pair[0], Second: pair[1], Coefficient: coefficient})
	return f.countTerm(f.line)
}

// noteMirror pairs an entry with its mirror image. HiGHS and SCIP solve different
// models if a section that is meant for one triangle lists both, or the other way round.
func (f *mpsFile) noteMirror(pair [2]model.Var, coefficient maxcut.Decimal) error {
	if pair[0] == pair[1] || coefficient.Sign() == 0 || f.section == "QCMATRIX" {
		return nil
	}
	mirrored := [2]model.Var{pair[1], pair[0]}
	mirror, known := f.offDiagonal[mirrored]
	switch {
	case known && f.section != "QMATRIX":
		return f.errorf("%s lists each pair once, and this one is on line %d too; for both triangles, call the section QMATRIX", f.section, mirror.line)
	case known && mirror.coefficient.Cmp(coefficient) == 0:
		delete(f.offDiagonal, mirrored)
	default:
		f.offDiagonal[pair] = qEntry{coefficient: coefficient, line: f.line}
	}
	return nil
}

// checkMirrors is called at the end of a section.
func (f *mpsFile) checkMirrors() error {
	if f.section != "QMATRIX" || len(f.offDiagonal) == 0 {
		return nil
	}
	first := slices.MinFunc(slices.Collect(maps.Values(f.offDiagonal)), func(a, b qEntry) int { return a.line - b.line })
	return f.errorAt(first.line, "QMATRIX lists a symmetric matrix in full, and this entry lacks its mirror image; for one triangle, call the section QUADOBJ")
}
