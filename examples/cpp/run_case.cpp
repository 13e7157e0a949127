// Runs a case file and prints the peak deviator stress of each specimen.
#include <clayplane/clayplane.hpp>

#include <iostream>

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: run_case CASE.toml\n";
    return 2;
  }
  try {
    const clayplane::Result result = clayplane::run(argv[1]);
    for (const double peak : result.summary["peak_q"]) std::cout << peak << '\n';
    return result.failed == 0 ? 0 : 1;
  } catch (const clayplane::InputError& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
