#pragma once

/* Sets the environment to a locale with Spanish messages and a decimal comma, which it builds,
 * since none need be installed. Children follow it, and so do the numbers of this process. */
void test_speak_spanish(void);
