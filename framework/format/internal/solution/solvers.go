package solution

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/models"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// SolverTolerance is how far a MIP solver's numbers may lie from what they stand for.
const SolverTolerance = 1e-5

// solverFile describes how a MIP solver writes a solution. A variable that it leaves out is 0.
type solverFile struct {
	// head matches all that stands above the values. Any first group is the objective, and any second the number of values.
	head *regexp.Regexp
	// value matches a line of values, with the name and the number as its groups.
	value *regexp.Regexp
	// end starts the first line below the values, and is empty if they reach the end of the file.
	end string
}

var (
	nameAndValue = regexp.MustCompile(`^(\S+)\s+(\S+)(?:\s+\(obj:.*|\s+\d+)?$`)
	// highsTable starts the styles of HiGHS that are laid out for people, and leave out digits.
	highsTable = regexp.MustCompile(`^Columns\n`)
	// scipHelper matches the variables that SCIP adds to a model with products when it reads one.
	scipHelper = regexp.MustCompile(`^(qmatrixvar|quadobjvar|nlobjvar|andresultant_.*)$`)
	noSolution = regexp.MustCompile(`(?i)^(?:solution status:.*\nno solution|(?:integer )?(?:infeasible|unbounded) - objective|Model status\n.*\n\s*# Primal solution values\nNone)`)
)

var solverFiles = map[string]solverFile{
	"HiGHS": {
		head:  regexp.MustCompile(`^Model status\n(?:.*\n){1,5}?Objective (\S+)\n# Columns -?(\d+).*\n`),
		value: nameAndValue,
		end:   "# ",
	},
	"SCIP": {
		head:  regexp.MustCompile(`^(?:solution status:.*\n)?(?:objective value:|=obj=)\s*(\S+)\s*\n`),
		value: nameAndValue,
	},
	"Gurobi": {
		head:  regexp.MustCompile(`^(?:#.*\n)*?# Objective value = (\S+)\s*\n`),
		value: nameAndValue,
	},
	// CBC's objective is not taken as a claim. Its sign and its constant depend on how CBC was given the model.
	"CBC": {
		head:  regexp.MustCompile(`^(?:Optimal|Stopped on).* - objective value.*\n`),
		value: regexp.MustCompile(`^(?:\*\*)?\s*\d+\s+(\S+)\s+(\S+)\s+\S+$`),
	},
}

// readSolverFile returns nil and no error for a file that is not a MIP solver's.
func readSolverFile(d *scan.Document, variables Variables) (*Claim, error) {
	const searched = 4096 // bytes
	var lines []string
	for line := range strings.Lines(d.Content[:min(len(d.Content), searched)]) {
		lines = append(lines, singleSpaced(line)+"\n")
	}
	spaced := strings.Join(lines, "")
	start := strings.TrimLeft(spaced, "\n")
	if noSolution.MatchString(start) {
		return nil, d.ErrorfAt(0, "the solver that wrote it found no solution")
	}
	if highsTable.MatchString(start) {
		return nil, d.ErrorfAt(1, "this is a table as HiGHS prints it; write the solution with write_solution_style 0")
	}
	for solver, f := range solverFiles {
		if head := f.head.FindStringSubmatch(start); head != nil {
			emptyLines := len(spaced) - len(start)
			return f.read(d, variables, solver, head, emptyLines+strings.Count(head[0], "\n"))
		}
	}
	return nil, nil
}

func singleSpaced(line string) string { return strings.Join(strings.Fields(line), " ") }

// read is given the match of the head, and the line on which that ends.
func (f solverFile) read(d *scan.Document, variables Variables, solver string, head []string, headEnd int) (*Claim, error) {
	var listed []entry
	line := 0
	for text := range strings.Lines(d.Content) {
		line++
		if line <= headEnd {
			continue
		}
		text = singleSpaced(text)
		if f.end != "" && strings.HasPrefix(text, f.end) {
			break
		}
		if text == "" || strings.HasPrefix(text, "# ") {
			continue
		}
		match := f.value.FindStringSubmatch(text)
		if match == nil {
			return nil, d.ErrorfAt(line, "this is a solution as %s writes it, but %s is not a variable and its value", solver, scan.Excerpt(text))
		}
		value, err := maxcut.ParseDecimal(match[2])
		if err != nil {
			return nil, d.ErrorfAt(line, "the value %s is not a number", scan.Excerpt(match[2]))
		}
		if solver == "CBC" && strings.HasPrefix(strings.TrimLeft(text, "* "), "0 ") {
			listed = nil // what came before were the rows
		}
		listed = append(listed, entry{label: match[1], value: value, line: line})
	}

	if len(head) > 2 && head[2] != strconv.Itoa(len(listed)) {
		return nil, d.ErrorfAt(line, "it announces %s values and has %d, so it may be cut short", head[2], len(listed))
	}

	claim := &Claim{Approximate: true}
	if len(head) > 1 {
		objective, err := maxcut.ParseDecimal(head[1])
		if err != nil {
			return nil, d.ErrorfAt(0, "its objective, %s, is not a number", scan.Excerpt(head[1]))
		}
		claim.Value = &objective
	}
	return claim, claim.arrange(d, variables, listed, bySolver)
}

// isHelper reports whether a solver's file may have a variable that the instance lacks.
func isHelper(name string) bool { return models.IsHelperName(name) || scipHelper.MatchString(name) }

// unrounded returns the step of a variable that a number such as 0.9999999997 stands for, or else the number itself.
func unrounded(number maxcut.Decimal, v model.Variable) maxcut.Decimal {
	steps := math.Round(number.Float64() / v.Value(1).Float64())
	if math.Abs(steps) < model.MaxBound && number.Sub(v.Value(int(steps))).Abs().Float64() <= SolverTolerance {
		return v.Value(int(steps))
	}
	return number
}
