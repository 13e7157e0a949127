#include "io/text/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <fstream>
#include <optional>
#include <system_error>

#include "clayplane/error.hpp"

namespace clayplane {
namespace {

using namespace std::string_view_literals;

/// Nothing if the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(2 * bytes.size() + 4, '\0');
  char* in = const_cast<char*>(bytes.data());  // iconv does not write to it
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

/// Null for an encoding of single bytes. Without a byte-order mark, UTF-16 shows by the zero byte
/// beside each ASCII character.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 2048);
  std::size_t little = 0;
  std::size_t big = 0;
  for (std::size_t i = 0; i < pairs; ++i) {
    little += bytes[2 * i] != 0 && bytes[2 * i + 1] == 0 ? 1 : 0;
    big += bytes[2 * i] == 0 && bytes[2 * i + 1] != 0 ? 1 : 0;
  }
  if (2 * little > pairs) return "UTF-16LE";
  return 2 * big > pairs ? "UTF-16BE" : nullptr;
}

bool is_continuation(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

/// The length of the UTF-8 character that `text` starts with; 0 if it is none (RFC 3629).
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  if (!std::all_of(text.begin() + 1, text.begin() + length, is_continuation)) return 0;
  const auto next = static_cast<unsigned char>(text[1]);
  const bool overlong = (lead == 0xE0 && next < 0xA0) || (lead == 0xF0 && next < 0x90);
  const bool no_character = (lead == 0xED && next > 0x9F) || (lead == 0xF4 && next > 0x8F);
  return overlong || no_character ? 0 : length;
}

/// Byte by byte, since a file edited on two systems can hold both encodings.
std::string mend_utf8(std::string bytes) {
  std::array<std::string, 128> letters;
  std::string text;
  std::size_t copied = 0;
  for (std::size_t at = 0; at < bytes.size();) {
    const std::string_view rest = std::string_view(bytes).substr(at);
    if (const std::size_t length = character_length(rest); length > 0) {
      at += length;
      continue;
    }
    std::string& letter = letters[static_cast<unsigned char>(rest[0]) - 128];
    if (letter.empty()) letter = to_utf8(rest.substr(0, 1), "WINDOWS-1252").value_or("\uFFFD");
    text.append(bytes, copied, at - copied).append(letter);
    copied = ++at;
  }
  if (copied == 0) return bytes;
  text.append(bytes, copied);
  return text;
}

void unify_line_ends(std::string& text) {
  std::size_t out = 0;
  for (std::size_t in = 0; in < text.size(); ++in) {
    if (text[in] == '\r' && in + 1 < text.size() && text[in + 1] == '\n') continue;
    text[out++] = text[in] == '\r' ? '\n' : text[in];
  }
  text.resize(out);
}

}  // namespace

std::string read_bytes(const std::filesystem::path& file, std::size_t limit) {
  const auto refusal = [&](std::string_view cause) {
    return InputError("file", fmt::format("{}: {}", file.string(), cause));
  };
  const std::string too_large = fmt::format("the file is larger than the limit of {:g} MiB",
                                            static_cast<double>(limit) / mebibyte);
  std::error_code error;
  if (std::filesystem::is_directory(file, error)) throw refusal("this is a folder, not a file");
  // A pipe has no size, so the limit is also watched while reading.
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  if (!error && size > limit) throw refusal(too_large);
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw refusal("cannot open the file: " + std::generic_category().message(errno));

  std::string bytes;
  if (!error) bytes.reserve(size);
  std::string block(std::size_t{1} << 16, '\0');
  while (stream.read(block.data(), std::ssize(block)).gcount() > 0) {
    bytes.append(block, 0, stream.gcount());
    if (bytes.size() > limit) throw refusal(too_large);
  }
  if (stream.bad()) throw refusal("cannot read the file");
  return bytes;
}

std::string decode_text(std::string bytes, std::string_view name) {
  if (const char* encoding = wide_encoding(bytes)) {
    std::optional<std::string> converted = to_utf8(bytes, encoding);
    if (!converted) {
      throw InputError("file", fmt::format("{}: the file starts as {} text, but is cut short or "
                                           "damaged",
                                           name, encoding));
    }
    bytes = std::move(*converted);
  }
  if (bytes.starts_with("\uFEFF")) bytes.erase(0, 3);
  // Loggers pad their last block with zeros, and DOS programs end a file with Ctrl-Z.
  bytes.erase(bytes.find_last_not_of("\0\x1A"sv) + 1);
  unify_line_ends(bytes);
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    const auto line = std::count(bytes.data(), bytes.data() + zero, '\n') + 1;
    throw InputError(
        "file", fmt::format("{}:{}: this is not a text file: it holds a zero byte", name, line));
  }
  return mend_utf8(std::move(bytes));
}

std::string read_text(const std::filesystem::path& file, std::size_t limit) {
  return decode_text(read_bytes(file, limit), file.string());
}

std::string_view trimmed(std::string_view text) {
  constexpr std::array blanks{" "sv,      "\t"sv,     "\n"sv,     "\r"sv,    "\u00A0"sv,
                              "\u200B"sv, "\u202F"sv, "\u3000"sv, "\uFEFF"sv};
  const auto plain = [](char c) { return c > ' ' && c <= '~'; };
  std::size_t before = 0;
  while (!text.empty() && text.size() != before && !(plain(text.front()) && plain(text.back()))) {
    before = text.size();
    for (const std::string_view blank : blanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string excerpt(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length > 0 && length < text.size() && is_continuation(text[length])) --length;
  std::string shown(text.substr(0, length));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return length < text.size() ? shown + "..." : shown;
}

}  // namespace clayplane
