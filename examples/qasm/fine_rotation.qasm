// Needs `--epsilon`: no Clifford+T circuit rotates by exactly pi/8.
OPENQASM 2.0;
include "qelib1.inc";

qreg q[1];
h q[0];
rz(pi/8) q[0];
