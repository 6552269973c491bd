// Listing every slip that could have been made in a failed claim.
#pragma once

#include "middle/verify/diagnosis/trials.h"

// False to stop the listing.
typedef bool SlipVisitor(void *context, const Slip *slip);

// Those in one step, link or frame.
void xf_list_slips(Trials *trials, SlipVisitor *visit, void *context);
// The same mistake in every step of a link, or of a whole side.
void xf_list_habits(Trials *trials, SlipVisitor *visit, void *context);
