// Times Eigen's SimplicialLDLT solve, three columns at once, as ProjectiveFriction does in each iteration.
// Input on stdin: size and entry count, the entries as "row column value", the right-hand side row by row; then one
// number a round, the solves to make. Output: the solution, then milliseconds a solve per round.
#include <Eigen/Sparse>
#include <ctime>
#include <iostream>
#include <vector>

int main() {
  int size, count;
  std::cin >> size >> count;
  std::vector<Eigen::Triplet<double>> entries;
  for (int i = 0; i < count; i++) {
    int row, column;
    double value;
    std::cin >> row >> column >> value;
    entries.emplace_back(row, column, value);
  }
  Eigen::SparseMatrix<double> matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  Eigen::MatrixXd right(size, 3);
  for (int i = 0; i < 3 * size; i++) std::cin >> right(i / 3, i % 3);

  Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factor(matrix);
  Eigen::MatrixXd solution = factor.solve(right);
  std::cout.precision(17);
  for (int i = 0; i < 3 * size; i++) std::cout << (i ? " " : "") << solution(i / 3, i % 3);
  std::cout << std::endl;

  for (int solves; std::cin >> solves;) {
    std::clock_t start = std::clock();
    for (int i = 0; i < solves; i++) solution = factor.solve(right);
    double milliseconds = 1000.0 * (std::clock() - start) / CLOCKS_PER_SEC;
    std::cout << (solution.allFinite() ? milliseconds / solves : -1) << std::endl;
  }
}
