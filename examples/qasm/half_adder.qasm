// Adds 1 and 1: the sum c[0] is 0 and the carry c[1] is 1.
OPENQASM 2.0;
include "qelib1.inc";

gate add a, b, carry {
  ccx a, b, carry;
  cx a, b;
}

qreg q[3];
creg c[2];

x q[0];
x q[1];
add q[0], q[1], q[2];
measure q[1] -> c[0];
measure q[2] -> c[1];
