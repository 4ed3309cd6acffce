<?xml version="1.0"?>
<!-- The decision heuristics on the files that QF_LRA.set names. See docs/benchmarking.md. -->
<benchmark tool="scripts.benchexec.smt_lra" timelimit="24 s" hardtimelimit="26 s"
           memlimit="8 GB" cpuCores="1">

  <rundefinition name="pivot">
    <option name="--polarity">pivot</option>
  </rundefinition>
  <rundefinition name="saved">
    <option name="--polarity">saved</option>
  </rundefinition>
  <rundefinition name="false">
    <option name="--polarity">false</option>
  </rundefinition>

  <tasks name="QF_LRA">
    <includesfile>QF_LRA.set</includesfile>
  </tasks>

  <columns>
    <column title="decisions">decisions</column>
    <column title="conflicts">conflicts</column>
    <column title="pivots">pivots</column>
  </columns>
</benchmark>
