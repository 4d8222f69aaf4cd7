package pack

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/internal/seeds"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/study"
	"github.com/cutwork-dev/cutwork/framework/study/internal/pages"
)

// Reproduction is an attempt to repeat the runs of a pack.
type Reproduction struct {
	// Folder is a study's folder for the new runs.
	Folder *study.Folder
	// Cells are those to run in it.
	Cells []study.Cell

	pack   *Pack
	stored *study.Status
	audit  *audit
}

// Prepare readies the folder that the pack was unpacked into, for the operators that are at hand. If sample
// is above 0, it chooses only so many runs, with all the variants of an instance and a seed together.
func (p *Pack) Prepare(folder string, operators operator.Catalog, sample int) (*Reproduction, error) {
	s, err := p.Results.Study.Rebind(operators)
	if err != nil {
		return nil, err
	}
	r := &Reproduction{pack: p}
	r.audit, err = newAudit(p.Results)
	if err != nil {
		return nil, err
	}
	storedCells := p.Results.Study.Cells()
	r.stored, err = p.Results.Scan(storedCells)
	if err != nil {
		return nil, err
	}
	r.Folder, err = study.Create(folder, s)
	if err != nil {
		return nil, err
	}

	cells := s.Cells()
	variants := len(s.Variants)
	blocks := seeds.Rand(binary.LittleEndian.Uint64(p.hash[:])).Perm(len(cells) / variants) // the same when it is resumed
	for _, block := range blocks {
		for i := block * variants; i < (block+1)*variants; i++ {
			if run := r.stored.Runs[storedCells[i].Key]; run != nil && !run.Failed() {
				r.Cells = append(r.Cells, cells[i])
			}
		}
	}
	if sample > 0 {
		r.Cells = r.Cells[:min(sample, len(r.Cells))]
	}
	return r, r.Folder.CopyBounds(p.Results)
}

// Compare sets the runs of [Reproduction.Cells], which must have been made, against those of the pack. It includes any that an earlier sample has made.
func (r *Reproduction) Compare() (*Outcome, error) {
	made, err := r.Folder.Scan(r.Folder.Study.Cells())
	if err != nil {
		return nil, err
	}
	chosen := map[string]bool{}
	for _, cell := range r.Cells {
		chosen[cell.Key] = true
	}

	outcome := &Outcome{Differences: r.differences(made)}
	storedCells, cells := r.pack.Results.Study.Cells(), r.Folder.Study.Cells()
	for _, i := range byInstance(r.Folder.Study) {
		m := Match{Cell: cells[i]}
		stored, err := r.pack.Results.Read(storedCells[i])
		switch fault := r.audit.faultOf(storedCells[i], stored, err); {
		case fault != "":
			m.Verdict, m.Detail = Differs, fault
		case errors.Is(err, fs.ErrNotExist) || stored.Failed():
			m.Verdict = Absent
		case !chosen[m.Cell.Key] && made.Runs[m.Cell.Key] == nil:
			m.Verdict = NotSampled
		default:
			m.Verdict, m.Detail = r.compareRun(m.Cell, stored)
		}
		outcome.Matches = append(outcome.Matches, m)
	}
	if r.Folder.Study.Budget.Timed() {
		outcome.Statistics = pages.CompareRepeat(r.pack.Results.Study, r.Folder.Study, r.stored.Runs, made.Runs)
	}
	return outcome, nil
}

// byInstance returns the positions of a study's cells, with those of each instance together.
func byInstance(s *study.Study) (positions []int) {
	variants := len(s.Variants)
	for instance := range s.Instances {
		for seed := range s.Seeds {
			for variant := range variants {
				positions = append(positions, (seed*len(s.Instances)+instance)*variants+variant)
			}
		}
	}
	return positions
}

func (r *Reproduction) compareRun(cell study.Cell, stored *study.Run) (Verdict, string) {
	again, err := r.Folder.Read(cell)
	switch {
	case err != nil:
		return Differs, fmt.Sprint("its repeat cannot be read: ", err)
	case again.Failed():
		return Differs, "its repeat failed: " + again.Error
	case r.Folder.Study.Budget.Timed():
		return Timed, fmt.Sprintf("the value is %v in the pack and %v here", stored.Value, again.Value)
	}
	if difference := differenceOf(stored, again, r.Folder.Study.Budget); difference != "" {
		return Differs, difference
	}
	return Matched, fmt.Sprint("the value is ", stored.Value)
}

// differenceOf names the first thing that does not depend on the clock, and has not repeated. It returns "" if all have.
func differenceOf(stored, again *study.Run, budget study.Budget) string {
	differ := func(what string, get func(*study.Run) any) string {
		if was, is := fmt.Sprint(get(stored)), fmt.Sprint(get(again)); was != is {
			return fmt.Sprintf("its %s is %s in the pack and %s here", what, was, is)
		}
		return ""
	}
	differences := []string{
		differ("value", func(r *study.Run) any { return r.Value }),
		differ("reason to stop", func(r *study.Run) any { return r.Stop }),
		differ("number of generations", func(r *study.Run) any { return r.Generations }),
	}
	if stored.Work > 0 { // earlier releases counted none
		differences = append(differences,
			differ("work", func(r *study.Run) any { return r.Work }),
			differ("work to its best", func(r *study.Run) any { return r.WorkToBest }))
	}
	if stored.Population != nil && again.Population != nil {
		differences = append(differences, differ("population's mean", func(r *study.Run) any { return r.Population.Mean }))
	}
	if !slices.Equal(stored.Assignment, again.Assignment) {
		differences = append(differences, "it ends with another assignment")
	}
	if budget.Work > 0 && !slices.Equal(courseOf(stored), courseOf(again)) { // otherwise the clock thins a trace
		differences = append(differences, "it takes another course to the same end")
	}
	return cmp.Or(differences...)
}

// courseOf returns the work and the value of each improvement.
func courseOf(run *study.Run) (course [][2]float64) {
	if run.Trace != nil {
		for _, point := range run.Trace.Best {
			course = append(course, [2]float64{float64(point.Work), point.Value})
		}
	}
	return course
}

func (r *Reproduction) differences(made *study.Status) (sentences []string) {
	versions := func(status *study.Status) (all []string) {
		for _, run := range status.Runs {
			all = append(all, run.Version)
		}
		slices.Sort(all)
		return slices.Compact(all)
	}
	if was, is := versions(r.stored), versions(made); len(is) > 0 && !slices.Equal(was, is) {
		sentences = append(sentences, fmt.Sprintf("The pack's runs were made by cutwork %s, and these by %s.", was[0], is[0]))
	}
	for _, name := range r.pack.manifest.changedFiles(os.DirFS(r.pack.Path)) {
		sentences = append(sentences, fmt.Sprintf("The pack's file %q has changed since it was packed. These runs follow %s alone.", name, storedStudy))
	}
	for i, was := range r.pack.Results.Study.Variants {
		if was.Command != nil && was.Command.Hash != r.Folder.Study.Variants[i].Command.Hash {
			sentences = append(sentences, fmt.Sprintf("The program of %q, or a file that it names, is not the one that made the pack's runs.", was.Name))
		}
	}
	for _, was := range r.pack.Results.Study.Plugins() {
		for _, is := range r.Folder.Study.Plugins() {
			switch {
			case was.Name != is.Name:
			case was.Hash != is.Hash:
				sentences = append(sentences, fmt.Sprintf("The plugin %q has the hash %.19s in the pack, and %.19s here.", was.Name, was.Hash, is.Hash))
			case was.Linked != is.Linked && r.Folder.Study.Budget.Timed():
				sentences = append(sentences, fmt.Sprintf("The plugin %q is linked in for only one of the two, which changes its speed.", was.Name))
			}
		}
	}
	return sentences
}
