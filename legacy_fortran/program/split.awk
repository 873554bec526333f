# Copies each table of a run into a file with the name and layout of the printed one.
# A march table ends with a line of stars, its thickness and its angle.
function save(name) {
  printf "u,T,y\n%s", rows > (name ".csv")
  close(name ".csv")
  rows = ""
}
FNR == 1 && NR > 1 { save(FILENAME == "FOR002.DAT" ? "start-a-10k" : "start-b-10k") }
$1 == "*****" { save(sprintf("march-%03d", $3)); next }
{ rows = rows $1 "," $2 "," $3 "\n" }
