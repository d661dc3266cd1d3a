from pages.shell.pictures import show_elbow as show_elbow
