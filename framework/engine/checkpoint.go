package engine

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
)

// checkpointSchema is the version of the checkpoint that this release writes,
// and the newest that it reads. Version 2 added rivals, and version 3 goes by fitness, counts all work, and holds the state on solutions.
const checkpointSchema = 3

// Checkpoint is a run between two generations. Random streams are named, and it holds
// the operators' memories, so going on from it gives what an unbroken run gives.
type Checkpoint struct {
	schema int
	state  runState
}

// envelope is the stored form. The checksum covers the bytes of the state.
type envelope struct {
	Checkpoint int             `json:"cutwork_checkpoint"` // the schema
	SHA256     string          `json:"sha256"`
	State      json.RawMessage `json:"state"`
}

// Seed returns the seed of the run.
func (c *Checkpoint) Seed() uint64 { return c.state.Seed }

// Generation returns the number of generations that the run has ended.
func (c *Checkpoint) Generation() int { return c.state.Generation }

// Write writes the checkpoint as JSON.
func (c *Checkpoint) Write(w io.Writer) error {
	state, err := json.Marshal(c.state)
	if err != nil {
		return err
	}
	return json.NewEncoder(w).Encode(envelope{Checkpoint: c.schema, SHA256: fmt.Sprintf("%x", sha256.Sum256(state)), State: state})
}

// ReadCheckpoint reads what [Checkpoint.Write] wrote, and refuses anything else.
func ReadCheckpoint(r io.Reader) (*Checkpoint, error) {
	var (
		stored envelope
		c      Checkpoint
	)
	err := json.NewDecoder(r).Decode(&stored)
	switch {
	case stored.Checkpoint > checkpointSchema:
		return nil, fmt.Errorf("the checkpoint has schema %d, and this cutwork reads up to %d; upgrade it", stored.Checkpoint, checkpointSchema)
	case err != nil || stored.Checkpoint < 1:
		return nil, errors.New("it is damaged, or is no checkpoint")
	case stored.SHA256 != fmt.Sprintf("%x", sha256.Sum256(stored.State)):
		return nil, errors.New("it is damaged: its checksum is wrong")
	}
	if err := json.Unmarshal(stored.State, &c.state); err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	c.schema = stored.Checkpoint
	if c.schema == 1 {
		c.addPortfolio()
	}
	return &c, nil
}

// addPortfolio takes a checkpoint from schema 1 to 2. Its one strategy has begun if it has islands.
func (c *Checkpoint) addPortfolio() {
	c.schema = 2
	if len(c.state.Islands) > 0 {
		c.state.Portfolio = []progress{{Generation: c.state.Generation, Work: 1, Improvements: []improvement{{Work: 1}}}}
	}
}

// migrated returns the state of a checked checkpoint in today's schema. Before schema 3, only strategies counted work. And the best
// of an epoch was a value with penalties, which says nothing of fitness, so the best of the population takes its place.
func (c *Checkpoint) migrated(g *maxcut.Graph) runState {
	state := c.state
	if c.schema >= 3 {
		return state
	}
	for _, p := range state.Portfolio {
		state.Work += p.Work
	}
	if g.Constraints() == nil {
		return state
	}
	state.Islands = slices.Clone(state.Islands)
	for i, is := range state.Islands {
		if len(is.Population) > 0 {
			state.Islands[i].EpochBest = fittest(unpack(g, is.Population...)).Fitness()
		}
	}
	return state
}

// BelongsTo reports whether the checkpoint was made on a problem.
func (c *Checkpoint) BelongsTo(p *maxcut.Problem) bool { return c.state.Instance == p.Fingerprint() }

// Check says why a run of a problem and a plan cannot go on from the checkpoint.
// The stop rules may differ, so that a run can be extended.
func (c *Checkpoint) Check(p *maxcut.Problem, plan *pipeline.Plan) error {
	if !c.BelongsTo(p) {
		return errors.New("it belongs to another instance, or to one with other fixed values or penalties, or another tolerance")
	}
	plan = c.versionOf(plan)
	if plan == nil {
		return errors.New("it belongs to another pipeline")
	}
	if !slices.Equal(c.state.Plugins, plan.Plugins()) {
		return errors.New("it was made with another build of a plugin")
	}
	if err := c.state.check(p.Graph(), plan); err != nil {
		return fmt.Errorf("it is damaged: %w", err)
	}
	return nil
}

// versionOf returns the plan, or the earlier version of it, that made the checkpoint. It returns nil if none did.
func (c *Checkpoint) versionOf(plan *pipeline.Plan) *pipeline.Plan {
	made := func(plan *pipeline.Plan) bool {
		// Resolving it again fills in any parameter that an operator has gained since.
		saved, err := pipeline.Loader{Operators: operatorsOf{plan}}.Parse("checkpoint", c.state.Pipeline)
		return err == nil && searchOf(saved) == searchOf(plan)
	}
	if made(plan) {
		return plan
	}
	for earlier := range plan.Earlier() {
		if made(earlier) {
			return earlier
		}
	}
	return nil
}

// searchOf returns what decides the course of a run, which its stop rules do not.
func searchOf(plan *pipeline.Plan) string {
	bare := *plan
	bare.Description = ""
	bare.Stop = pipeline.Stop{}
	return bare.TOML()
}

// operatorsOf is a catalog of the operators that a plan uses.
type operatorsOf struct{ plan *pipeline.Plan }

func (o operatorsOf) Lookup(name string) (operator.Definition, error) {
	for step := range o.plan.Steps() {
		if step.Operator != nil && step.Operator.Definition().Name == name {
			return step.Operator.Definition(), nil
		}
	}
	return operator.Definition{}, fmt.Errorf("the plan does not use %s", name)
}
