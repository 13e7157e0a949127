// The whole C++ interface. Link with clayplane::clayplane.
#pragma once

#include "clayplane/batch.hpp"
#include "clayplane/error.hpp"
#include "clayplane/fit.hpp"
#include "clayplane/material.hpp"
#include "clayplane/run.hpp"
#include "clayplane/status.hpp"
#include "clayplane/types.hpp"
#include "clayplane/version.hpp"
