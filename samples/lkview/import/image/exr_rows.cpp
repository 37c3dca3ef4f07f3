#include "import/image/exr_rows.h"

#ifdef HAVE_OPENEXR
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>

#include <cstdio>
#include <vector>

static void read_rows(const ExrRows &rows) {
    Imf::MultiPartInputFile file(rows.path);
    Imf::InputPart part(file, rows.part);
    const Imath::Box2i window = part.header().dataWindow();
    std::vector<float> samples[3];
    int row_steps[3] = {0, 0, 0};
    Imf::FrameBuffer buffer;
    for (size_t i = 0; i < 3; i++) {
        if (!rows.channels[i]) continue;
        const Imf::Channel &channel = part.header().channels()[rows.channels[i]];
        samples[i].resize(static_cast<size_t>(window.size().x) + 1);
        row_steps[i] = channel.ySampling;
        const Imath::Box2i row(Imath::V2i(window.min.x, 0), Imath::V2i(window.max.x, 0));
        Imf::Slice slice = Imf::Slice::Make(Imf::FLOAT, samples[i].data(), row, sizeof(float), 0, channel.xSampling,
                                            channel.ySampling);
        slice.yStride = 0; /* every row goes to the same place */
        buffer.insert(rows.channels[i], slice);
    }
    part.setFrameBuffer(buffer);
    for (int y = window.min.y; y <= window.max.y; y++) {
        part.readPixels(y);
        for (size_t i = 0; i < 3; i++)
            if (row_steps[i] != 0 && y % row_steps[i] == 0) rows.take(rows.user, i, y, samples[i].data());
    }
}

bool exr_read_rows(ExrRows *rows) {
    try {
        read_rows(*rows);
        return true;
    } catch (const std::bad_alloc &) {
        rows->failure[0] = '\0';
    } catch (const std::exception &failure) {
        (void)std::snprintf(rows->failure, sizeof rows->failure, "%s", failure.what());
    }
    return false;
}
#endif
