package tune

// Search is [Tuner.Tune] up to the report, with all that the report is written from.
var Search = Tuner.search
